import { create, find, setAttribute } from "./dom.js";

/**
 * A button in a row of a list. Its key finds it again when the list is made anew.
 * @param {{ text: string, key: string, className: string, label?: string }} look
 * @param {(() => unknown) | null} action Null where it does not apply; the button can still hold the focus then.
 * @returns {HTMLElement}
 */
export function rowButton({ text, key, className, label }, action) {
  const button = create("button", text, className);
  button.dataset.key = `${className} ${key}`;
  if (label) {
    button.title = label;
    button.setAttribute("aria-label", label);
  }
  button.setAttribute("aria-disabled", String(action === null));

  // By a double click's second click, another row may lie under the pointer.
  button.addEventListener("click", (event) => event.detail < 2 && action?.());
  return button;
}

/**
 * Gives a list its rows. One that is as it was stays, since a click may be under way on it; so its actions must not go stale.
 * A focus that is lost goes to the button of the same key, or else to the nearest row, or to the list.
 * @param {HTMLElement} list
 * @param {HTMLElement[][]} rows
 * @param {string} [focusKey] In place of the focused button's own.
 * @returns {void}
 */
export function setRows(list, rows, focusKey) {
  const [focused, before] = [document.activeElement, [...list.querySelectorAll("li")]];
  rows.forEach((cells, index) => {
    const row = create("li");
    row.append(...cells);
    row.dataset.look = JSON.stringify(cells.map((cell) => [cell.dataset.key, cell.textContent, cell.ariaDisabled]));
    if (index >= before.length) {
      list.append(row);
    } else if (row.dataset.look !== before[index].dataset.look) {
      before[index].replaceWith(row);
    }
  });
  before.slice(rows.length).forEach((row) => row.remove());

  const place = before.findIndex((row) => row.contains(focused));
  if (place >= 0 && focused instanceof HTMLElement) {
    const same = [...list.querySelectorAll("button")].find((button) => button.dataset.key === (focusKey ?? focused.dataset.key));
    list.tabIndex = -1;
    (same ?? list.children[Math.min(place, rows.length - 1)]?.querySelector("button") ?? list).focus();
  }
}

/**
 * @param {HTMLElement} list
 * @param {(name: HTMLElement, index: number) => boolean} isCurrent
 * @returns {void}
 */
export function markCurrent(list, isCurrent) {
  [...list.children].forEach((row, index) => setAttribute(find(".name", row), "aria-current", isCurrent(find(".name", row), index)));
}
