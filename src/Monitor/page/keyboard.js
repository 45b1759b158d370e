import { isBlackKey, noteName } from "./notation.js";

/**
 * The part of the keyboard in view, in CSS pixels.
 * @typedef {object} View
 * @property {number} low
 * @property {number} high
 * @property {number} width
 * @property {number} height
 * @property {number} nowX Where the roll ends and the keyboard begins.
 * @property {number} keyHeight
 * @property {(pitch: number) => number} y
 */

/**
 * The roll's background: a stripe for each black key and a line under each C.
 * @param {CanvasRenderingContext2D} context
 * @param {View} view
 * @returns {void}
 */
export function drawStaff(context, view) {
  context.fillStyle = "#11161e";
  context.fillRect(0, 0, view.width, view.height);
  for (const key of keysOf(view)) {
    if (isBlackKey(key)) {
      context.fillStyle = "#0d1118";
      context.fillRect(0, view.y(key + 0.5), view.nowX, view.keyHeight);
    } else if (key % 12 === 0) {
      context.fillStyle = "#2c3543";
      context.fillRect(0, Math.round(view.y(key - 0.5)), view.nowX, 1);
    }
  }
}

/**
 * The keyboard, with each sounding key in its player's colour, and the name of each C.
 * @param {CanvasRenderingContext2D} context
 * @param {View} view
 * @param {Map<number, string>} lit
 * @returns {void}
 */
export function drawKeyboard(context, view, lit) {
  const width = view.width - view.nowX;
  const keys = keysOf(view);
  context.fillStyle = "#0b0e13";
  context.fillRect(view.nowX, 0, width, view.height);
  for (const key of keys.filter((other) => !isBlackKey(other))) {
    // A white key reaches to the middle of a black neighbour.
    const top = view.y(key + (isBlackKey(key + 1) ? 1 : 0.5));
    const bottom = view.y(key - (isBlackKey(key - 1) ? 1 : 0.5));
    context.fillStyle = lit.get(key) ?? "#566173";
    context.fillRect(view.nowX + 1, top + 0.5, width, bottom - top - 1);
  }
  for (const key of keys.filter(isBlackKey)) {
    context.fillStyle = lit.get(key) ?? "#0b0e13";
    context.fillRect(view.nowX + 1, view.y(key + 0.5), 0.6 * width, view.keyHeight);
  }

  context.font = `600 1rem ${getComputedStyle(context.canvas).fontFamily}`;
  const label = context.measureText("C4");
  context.fillStyle = "#0d1118";
  context.fillRect(0, 0, label.width + 16, view.height);
  context.fillStyle = "#b5bfce";
  for (const key of keys.filter((other) => other % 12 === 0 && view.y(other) > 16 && view.y(other) < view.height - 4)) {
    context.fillText(noteName(key), 8, view.y(key) + label.actualBoundingBoxAscent / 2);
  }
}

/**
 * @param {View} view
 * @returns {number[]}
 */
function keysOf({ low, high }) {
  return Array.from({ length: Math.ceil(high - low) + 3 }, (_, index) => Math.floor(low) - 1 + index);
}
