import { find, setAttribute, setText } from "./dom.js";

/** How long a field stays as the hand left it, before it shows again what the program has in force. */
const HAND_MS = 1000;

/** @type {WeakMap<EventTarget, number>} */
const touchedMs = new WeakMap();
/** The text field whose typing the program has not taken, until the focus leaves it. @type {EventTarget | null} */
let unfinished = null;

for (const type of ["input", "change"]) {
  document.addEventListener(type, ({ target }) => {
    touchedMs.set(target ?? document, performance.now());
    unfinished = type === "input" && target instanceof HTMLInputElement && target.type === "text" ? target : null;
  }, true);
}
document.addEventListener("focusout", () => (unfinished = null));

/**
 * Shows a value in a field, unless a hand is on it.
 * @param {HTMLInputElement | HTMLSelectElement} field
 * @param {string | number} value
 * @returns {void}
 */
export function showValue(field, value) {
  if (field.value !== String(value) && field !== unfinished && performance.now() - (touchedMs.get(field) ?? -HAND_MS) >= HAND_MS) {
    field.value = String(value);
  }
}

/**
 * Sends what is typed, on Enter or on leaving. A refused text stays to be mended for as long as the field has the focus.
 * @param {HTMLInputElement} field
 * @param {(text: string) => Promise<boolean>} send
 * @returns {void}
 */
export function onTyped(field, send) {
  field.addEventListener("change", async () => {
    if (!(await send(field.value)) && field === document.activeElement) {
      unfinished = field;
    }
  });
}

/**
 * Gives a list its options. The same ones again leave it alone, since it may be open.
 * @param {HTMLSelectElement} select
 * @param {[value: string, label: string][]} options
 * @returns {void}
 */
export function setOptions(select, options) {
  const listed = JSON.stringify(options);
  if (select.dataset.listed !== listed) {
    const { value } = select;
    select.dataset.listed = listed;
    select.replaceChildren(...options.map(([optionValue, label]) => new Option(label, optionValue)));
    select.selectedIndex = Math.max(0, options.findIndex(([optionValue]) => optionValue === value));
  }
}

/**
 * Shows a choice among options, or as one more if it is not among them.
 * @param {HTMLSelectElement} select
 * @param {[value: string, label: string][]} options
 * @param {string} value
 * @returns {void}
 */
export function showChoice(select, options, value) {
  setOptions(select, options.some(([known]) => known === value) ? options : [[value, value], ...options]);
  showValue(select, value);
}

/**
 * @param {Element} group
 * @param {(value: string) => void} onClick
 * @returns {void}
 */
export function onButtons(group, onClick) {
  for (const button of group.querySelectorAll("button")) {
    button.addEventListener("click", () => onClick(button.value));
  }
}

/**
 * @param {Element} group
 * @param {string} value
 * @returns {void}
 */
export function showPressed(group, value) {
  for (const button of group.querySelectorAll("button")) {
    setAttribute(button, "aria-pressed", button.value === value);
  }
}

/**
 * A message of the program's as a sentence; it hides itself where there is none.
 * @param {string} selector
 * @param {string | null} message
 * @returns {void}
 */
export function showProblem(selector, message) {
  setText(find(selector), capitalised(message ?? ""));
}

/**
 * @param {string} text
 * @returns {string}
 */
export function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
