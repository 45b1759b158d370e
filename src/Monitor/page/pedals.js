/** @import { Choices, Frame, Learned, PatchList, Setting } from "./frame.js" */
/** @import { Requests } from "./requests.js" */
import { create, find, findAs, setHidden, setText } from "./dom.js";
import { setOptions, showChoice, showProblem } from "./fields.js";
import { notify } from "./notice.js";
import { rowButton, setRows } from "./rows.js";

/** @type {[string, string][]} */
const ACTIONS = [["next-patch", "Next patch"], ["previous-patch", "Previous patch"], ["mute", "Mute"], ["panic", "Panic"]];

/** The pedalboard's port, and the controllers that are learned for actions and settings. */
export class PedalsTab {
  #port = findAs("#control-port", HTMLSelectElement);
  #target = findAs("#learn-target", HTMLSelectElement);
  #labels = new Map(ACTIONS);
  /** @type {string[]} */
  #ports = [];
  /** Null until the program has listed them. @type {Learned[] | null} */
  #learned = null;
  #requests;

  /** @param {Requests} requests */
  constructor(requests) {
    this.#requests = requests;
    this.#port.addEventListener("change", () => requests.send("control-port", this.#port.value));
    find("#learn").addEventListener("click", () => requests.send("learn", this.#target.value));
    find("#learning button").addEventListener("click", () => requests.send("learn", ""));
    find("#all-muted button").addEventListener("click", () => requests.send("unmute", "all"));
  }

  /**
   * @param {Setting[]} schema
   * @returns {void}
   */
  greet(schema) {
    this.#learned = null;
    this.#labels = new Map(ACTIONS);
    schema.filter((setting) => setting.kind !== "text").forEach(({ key, label }) => this.#labels.set(key, label));
    setOptions(this.#target, [...this.#labels]);
  }

  /**
   * @param {Choices} choices
   * @returns {void}
   */
  listPorts({ controlPorts }) {
    this.#ports = controlPorts;
  }

  /**
   * @param {PatchList} patches
   * @returns {void}
   */
  list({ learned, problem }) {
    showProblem("#learning-problem", problem);
    const fresh = learned.find((one) => this.#learned?.every((old) => old.target !== one.target || old.controller !== one.controller));
    if (fresh) {
      notify(`Learned controller ${fresh.controller} for ${this.#labelOf(fresh.target)}`);
    }
    this.#learned = learned;
    setRows(find("#learned"), learned.map(({ target, controller }) => [
      create("span", `${this.#labelOf(target)}: controller ${controller}`, "name"),
      rowButton(
        { text: "Forget", key: target, className: "unlearn", label: `Forget the controller for ${this.#labelOf(target)}` },
        () => this.#requests.send("unlearn", target)),
    ]));
  }

  /**
   * @param {Frame} frame
   * @returns {void}
   */
  show({ pedals: { learning, sustain, freeze, muted }, routing, health }) {
    /** @type {[string, string][]} */
    const ports = this.#ports.map((title) => [title, title]);
    showChoice(this.#port, [["none", "None"], ...ports], routing.control);
    showProblem("#control-problem", health.controlProblem);
    const held = [sustain && "Sustain", freeze && "Freeze"].filter(Boolean).join(" · ");
    document.querySelectorAll(".held").forEach((sign) => setText(sign, held));
    setHidden(find("#all-muted"), !muted, "#open-panel");
    setHidden(find("#learning"), learning === null, "#open-panel");
    setText(find("#learning b"), this.#labelOf(learning ?? ""));
  }

  /**
   * @param {string} target
   * @returns {string}
   */
  #labelOf(target) {
    return this.#labels.get(target) ?? target;
  }
}
