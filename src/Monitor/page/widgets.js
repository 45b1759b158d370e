/** @import { Frame, Setting } from "./frame.js" */
/** @import { Requests } from "./requests.js" */
import { create, setText } from "./dom.js";
import { capitalised, onButtons, onTyped, setOptions, showPressed, showValue } from "./fields.js";
import { signed } from "./notation.js";

/**
 * A setting's control.
 * @typedef {object} Widget
 * @property {HTMLElement} element
 * @property {(value: string, frame: Frame) => void} show
 */

/** @typedef {(setting: Setting, requests: Requests) => Widget} WidgetMaker */

const MOST_BUTTONS = 3;
const MOST_LETTERS_IN_A_COLUMN = 14;
const ACRONYMS = ["mpe", "plca"];

/** How long after a tap the frames may still hold the value before it. */
const STEP_ECHO_MS = 1000;

/** The control that suits a setting's kind. @type {WidgetMaker} */
export function plainWidget(setting, requests) {
  const { kind, options, unit } = setting;
  const makers = { choice: options.length <= MOST_BUTTONS ? buttons : list, whole: stepper, number: unit ? field : slider, text: field };
  return makers[kind](setting, requests);
}

/**
 * Several controls under one label.
 * @param {string} label
 * @param {HTMLElement[]} parts
 * @returns {HTMLElement}
 */
export function group(label, ...parts) {
  const element = create("div");
  element.setAttribute("role", "group");
  element.setAttribute("aria-label", label);
  element.append(create("span", label, "label"), ...parts);
  return element;
}

/**
 * @param {string} [label] Where no label lies around it.
 * @returns {HTMLInputElement}
 */
export function textInput(label) {
  const input = Object.assign(document.createElement("input"), { type: "text", autocomplete: "off", spellcheck: false });
  input.setAttribute("autocapitalize", "off");
  if (label) {
    input.setAttribute("aria-label", label);
  }
  return input;
}

/**
 * @param {Setting} setting
 * @param {Requests} requests
 * @param {{ least: number, step: number, atLeast?: string, spell: (value: number) => string }} [scale] With the word for its left end.
 * @returns {Widget}
 */
export function slider({ key, label, least, most, decimals }, requests, scale) {
  const input = document.createElement("input");
  Object.assign(input, { type: "range", min: scale?.least ?? least, max: most, step: scale?.step ?? stepOf(most - least, decimals) });
  input.setAttribute("aria-label", label);
  input.addEventListener("input", () => requests.slide(key, (input.value === input.min && scale?.atLeast) || input.value));
  const [element, output] = [group(label, input), create("output")];
  element.className = "slider";
  element.firstElementChild?.append(" ", output);
  return {
    element,
    show(value) {
      const number = Number(value);
      showValue(input, Number.isNaN(number) ? input.min : value);
      setText(output, Number.isNaN(number) ? capitalised(value) : (scale?.spell(number) ?? number.toFixed(decimals)));
    },
  };
}

/**
 * @param {Setting} setting
 * @param {Requests} requests
 * @param {string} [zero] A word to show for it.
 * @returns {Widget}
 */
export function stepper({ key, label, least, most }, requests, zero) {
  const [row, input] = [create("div", "", "joined stepper"), textInput(label)];
  /** Stepped at once, so that quick taps add up before the program has answered. */
  let number = least;
  let echoUntilMs = 0;

  /** @type {(text: string, step: number, way: string) => HTMLElement} */
  const button = (text, step, way) => {
    const element = Object.assign(create("button", text), { value: step });
    element.setAttribute("aria-label", `${label} ${way}`);
    element.addEventListener("click", async () => {
      if (number + step >= least && number + step <= most) {
        number += step;
        echoUntilMs = Infinity;
        await requests.slide(key, String(number));
        echoUntilMs = performance.now() + STEP_ECHO_MS;
      }
    });
    return element;
  };
  onTyped(input, (text) => requests.send(key, capitalised(text.trim()) === zero ? 0 : text));
  row.append(button("−", -1, "down"), input, button("+", 1, "up"));
  return {
    element: group(label, row),
    show(value) {
      number = performance.now() < echoUntilMs ? number : Number(value);
      showValue(input, (number === 0 && zero) || (least < 0 ? signed(number) : number));
    },
  };
}

/** @type {WidgetMaker} */
function buttons({ key, label, options }, requests) {
  const row = create("div", "", "joined");
  row.append(...options.map((value) => Object.assign(create("button", titleOf(value)), { value })));
  onButtons(row, (value) => requests.send(key, value));
  const element = group(label, row);
  element.classList.toggle("wide", options.join("").length > MOST_LETTERS_IN_A_COLUMN);
  return { element, show: (value) => showPressed(row, value) };
}

/** @type {WidgetMaker} */
function list({ key, label, options, unit }, requests) {
  const select = document.createElement("select");
  setOptions(select, options.map((value) => [value, titleOf(value, unit)]));
  select.addEventListener("change", () => requests.send(key, select.value));
  return { element: labelled(label, select), show: (value) => showValue(select, value) };
}

/** @type {WidgetMaker} */
function field({ key, label, values, unit }, requests) {
  const input = Object.assign(textInput(), { placeholder: values });
  onTyped(input, (text) => requests.send(key, text));
  return { element: labelled(label, input), show: (value) => showValue(input, unit ? titleOf(value, unit) : value) };
}

/**
 * @param {string} label
 * @param {HTMLElement} control
 * @returns {HTMLElement}
 */
function labelled(label, control) {
  const element = create("label");
  element.append(create("span", label, "label"), control);
  return element;
}

/**
 * @param {string} value
 * @param {string} [unit]
 * @returns {string}
 */
function titleOf(value, unit = "") {
  if (Number.isNaN(Number(value))) {
    return ACRONYMS.includes(value) ? value.toUpperCase() : capitalised(value);
  }
  return `${value} ${value === "1" ? unit.replace(/es$/, "e") : unit}`.trim();
}

/**
 * A round step that crosses a slider in 20 to 200 key presses.
 * @param {number} span
 * @param {number} decimals
 * @returns {number}
 */
function stepOf(span, decimals) {
  return Math.max(10 ** -decimals, 10 ** Math.floor(Math.log10(span)) / 20);
}
