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
 * Text gets into the page only here and in create, so a name can never become markup. Unchanged text costs no layout.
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
 * An unchanged attribute costs no layout, and is not announced again.
 * @param {Element} element
 * @param {string} name
 * @param {string | boolean} value
 * @returns {void}
 */
export function setAttribute(element, name, value) {
  if (element.getAttribute(name) !== String(value)) {
    element.setAttribute(name, String(value));
  }
}

/**
 * @param {string} tag
 * @param {string} [text]
 * @param {string} [className]
 * @returns {HTMLElement}
 */
export function create(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/**
 * @param {HTMLElement} element
 * @param {boolean} isHidden
 * @param {string} heir What takes the focus if it lies in the element as that is hidden.
 * @returns {void}
 */
export function setHidden(element, isHidden, heir) {
  if (isHidden && element.contains(document.activeElement)) {
    find(heir).focus();
  }
  element.toggleAttribute("hidden", isHidden);
}

/**
 * A copy of a template's element.
 * @param {string} selector
 * @returns {HTMLElement}
 */
export function copyOf(selector) {
  return find("*", document.importNode(findAs(selector, HTMLTemplateElement).content, true));
}

/**
 * How much of a meter a level fills: none at the floor, all at 0 dB.
 * @param {number} levelDb
 * @param {number} [floorDb]
 * @returns {number}
 */
export function meterShare(levelDb, floorDb = -60) {
  return Math.min(1, Math.max(0, 1 - levelDb / floorDb));
}

/**
 * Fills the meter inside an element.
 * @param {Element} within
 * @param {number} levelDb
 * @param {number} [floorDb]
 * @returns {void}
 */
export function setMeter(within, levelDb, floorDb) {
  find(".meter i", within).style.transform = `scaleX(${meterShare(levelDb, floorDb)})`;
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

/**
 * Adds one of the program's own files of templates to the page. A template with data-into is unpacked at the end of that element.
 * @param {string} name
 * @returns {Promise<void>}
 */
export async function loadMarkup(name) {
  const file = new DOMParser().parseFromString(await (await fetch(name)).text(), "text/html");
  for (const template of file.querySelectorAll("template")) {
    const { into } = template.dataset;
    find(into ?? "body").append(into ? template.content : template);
  }
}

/**
 * Whether an element is laid out: neither it nor anything around it is hidden.
 * @param {Element} element
 * @returns {boolean}
 */
export function isShown(element) {
  return element.getClientRects().length > 0;
}
