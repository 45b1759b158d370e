/**
 * The element that a selector names; the page is broken if there is none of that type.
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} [within]
 * @returns {T}
 */
export function findAs(selector, type, within = document) {
  const element = within.querySelector(selector);
  if (!(element instanceof type)) {
    throw new Error(`The page has no ${selector}`);
  }
  return element;
}

/**
 * @param {string} selector
 * @param {ParentNode} [within]
 * @returns {HTMLElement}
 */
export function find(selector, within = document) {
  return findAs(selector, HTMLElement, within);
}

/**
 * The only way that text gets into the page, so a name can never become markup. Unchanged text costs no layout.
 * @param {Element} element
 * @param {string} text
 * @returns {void}
 */
export function setText(element, text) {
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

/**
 * Fills the meter inside an element: empty at -60 dB, full at 0.
 * @param {Element} within
 * @param {number} levelDb
 * @returns {void}
 */
export function setMeter(within, levelDb) {
  find(".meter i", within).style.transform = `scaleX(${Math.min(1, Math.max(0, 1 + levelDb / 60))})`;
}

/**
 * @param {HTMLCanvasElement} canvas
 * @returns {CanvasRenderingContext2D}
 */
export function contextOf(canvas) {
  const context = canvas.getContext("2d");
  if (!context) {
    throw new Error("This browser cannot draw the piano roll");
  }
  return context;
}
