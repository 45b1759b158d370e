/** @import { Frame, Hello, Setting } from "./frame.js" */
/** @import { Requests } from "./requests.js" */
/** @import { Widget } from "./widgets.js" */
import { create, find, setMeter } from "./dom.js";
import { capitalised } from "./fields.js";
import { signed } from "./notation.js";
import { scaleWidget } from "./scale.js";
import { plainWidget, slider, stepper } from "./widgets.js";

/** In the bar under the roll, in this order. */
const QUICK = ["sensitivity", "latency", "voices", "transpose"];

/** The rehearsal's own controls set these. */
const ELSEWHERE = ["instruments", "names", "written", "intonation", "against"];

/** The gate's slider is off at its left end. */
const GATE_FLOOR_DB = -80;

/** @type {Record<string, (setting: Setting, requests: Requests, hello: Hello) => Widget>} */
const SPECIAL = {
  gate: gateWidget,
  scale: (setting, requests, { scales }) => scaleWidget(setting, requests, scales),
  voices: (setting, requests) => stepper(setting, requests, "Any"),
};

/** A control for each row of the program's table of settings. They show what it has in force, so every open page agrees. */
export class SettingControls {
  /** @type {Map<string, Widget>} */
  #widgets = new Map();
  #builtFrom = "";
  #requests;

  /** @param {Requests} requests */
  constructor(requests) {
    this.#requests = requests;
  }

  /**
   * The same table again leaves the controls alone, so a reconnection takes neither the focus nor what is being typed.
   * @param {Hello} hello
   * @returns {void}
   */
  greet(hello) {
    if (JSON.stringify(hello.schema) === this.#builtFrom) {
      return;
    }
    this.#builtFrom = JSON.stringify(hello.schema);
    this.#widgets.forEach(({ element }) => element.remove());
    this.#widgets.clear();
    const settings = hello.schema.filter(({ key }) => !ELSEWHERE.includes(key));
    for (const setting of settings.sort((one, other) => rankOf(one) - rankOf(other))) {
      const widget = (SPECIAL[setting.key] ?? plainWidget)(setting, this.#requests, hello);
      const help = setting.help + (setting.endsNotes ? " A change ends the notes that sound." : "");
      widget.element.dataset.setting = setting.key;
      widget.element.title = help;
      widget.element.append(create("span", help, "help"));
      (QUICK.includes(setting.key) ? find("#quick") : placeFor(setting.group)).append(widget.element);
      this.#widgets.set(setting.key, widget);
    }
  }

  /**
   * @param {Frame} frame
   * @returns {void}
   */
  show(frame) {
    for (const [key, widget] of this.#widgets) {
      const value = /** @type {Record<string, unknown>} */ (frame.settings)[key];
      widget.show(typeof value === "boolean" ? (value ? "on" : "off") : String(value), frame);
    }
  }
}

/**
 * @param {Setting} setting
 * @returns {number}
 */
function rankOf({ key, prominent }) {
  return QUICK.includes(key) ? QUICK.indexOf(key) : QUICK.length + (prominent ? 0 : 1);
}

/**
 * A group that the page has no place for gets one under Play.
 * @param {string} group
 * @returns {Element}
 */
function placeFor(group) {
  let place = document.querySelector(`[data-group="${group}"]`);
  if (!place) {
    place = create("div", "", "settings");
    place.setAttribute("data-group", group);
    find("#play-tab details").before(create("h2", capitalised(group)), place);
  }
  return place;
}

/**
 * A slider over the input's level, on the same scale.
 * @param {Setting} setting
 * @param {Requests} requests
 * @returns {Widget}
 */
function gateWidget(setting, requests) {
  const { element, show } = slider(setting, requests, { least: GATE_FLOOR_DB, step: 1, atLeast: "off", spell: (db) => `${signed(db)} dB` });
  const meter = create("div", "", "meter gate-level");
  meter.append(create("i"));
  element.append(meter);
  element.classList.add("wide");
  return {
    element,
    show(value, frame) {
      show(value, frame);
      setMeter(element, frame.health.levelDb, GATE_FLOOR_DB);
    },
  };
}
