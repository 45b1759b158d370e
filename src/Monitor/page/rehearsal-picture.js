/** @import { Moment, PastNote, Span } from "./frame.js" */
/** @import { PastNotes } from "./rehearsal-notes.js" */
import { contextOf } from "./dom.js";
import { drawStaff } from "./keyboard.js";
import { clock, noteName } from "./notation.js";

const TICK_SECONDS = [1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 21_600];
const TICK_PIXELS = 70;
const AXIS_PIXELS = 18;
const PIN_PIXELS = 10;
const FEWEST_KEYS = 24;

/**
 * @typedef {object} Scene
 * @property {PastNotes} notes
 * @property {Span} view
 * @property {Span | null} selection
 * @property {Moment[]} moments
 * @property {number | null} playhead
 * @property {number} shiftKeys What the reference adds to a pitch.
 */

/** Draws the timeline. The notes are drawn again only when they or the view have changed, since an hour has tens of thousands. */
export class TimelinePicture {
  #context;
  #back = contextOf(document.createElement("canvas"));
  #colourOf;
  /** @type {unknown[]} */
  #backOf = [];
  #frontOf = "";

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {(stream: number) => string} colourOf
   */
  constructor(canvas, colourOf) {
    this.#context = contextOf(canvas);
    this.#colourOf = colourOf;
  }

  /**
   * @param {Scene} scene
   * @returns {void}
   */
  draw(scene) {
    const context = this.#context;
    const { canvas } = context;
    const { notes, view, selection, moments, playhead } = scene;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    const seconds = view.to - view.from;
    /** @type {(time: number) => number} */
    const x = (time) => ((time - view.from) / seconds) * width;
    const backOf = [notes, notes.version, moments, Math.round(x(0)), seconds.toFixed(3), width, height, devicePixelRatio, scene.shiftKeys];
    const isStale = backOf.some((part, index) => part !== this.#backOf[index]);
    const frontOf = JSON.stringify([selection, playhead]);
    if (width === 0 || (!isStale && frontOf === this.#frontOf)) {
      return;
    }
    [this.#backOf, this.#frontOf] = [backOf, frontOf];
    if (isStale) {
      for (const each of [context, this.#back]) {
        [each.canvas.width, each.canvas.height] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
        each.scale(devicePixelRatio, devicePixelRatio);
      }
      this.#drawBack(scene, x, width, height);
    }
    context.drawImage(this.#back.canvas, 0, 0, width, height);
    if (selection) {
      context.fillStyle = "#ffffff24";
      context.fillRect(x(selection.from), 0, x(selection.to) - x(selection.from), height);
    }
    if (playhead !== null) {
      context.fillStyle = "#62d6b0";
      context.fillRect(x(playhead) - 1, 0, 2, height);
    }
  }

  /**
   * @param {Scene} scene
   * @param {(time: number) => number} x
   * @param {number} width
   * @param {number} height
   * @returns {void}
   */
  #drawBack({ notes, view, moments, shiftKeys }, x, width, height) {
    const context = this.#back;
    /** @type {(all: PastNote[]) => PastNote[]} */
    const inView = (all) => all.filter(([onset, end]) => end > view.from && onset < view.to);
    const [settled, unsettled] = [inView(notes.settled), inView(notes.unsettled)];
    const { low, high } = rangeOf([...settled, ...unsettled].map((note) => note[2] + shiftKeys));
    const keyHeight = (height - AXIS_PIXELS) / (high - low);
    /** @type {(pitch: number) => number} */
    const y = (pitch) => (high - pitch) * keyHeight;
    drawStaff(context, { low, high, width, height, nowX: width, keyHeight, y });

    const thickness = Math.max(3, 0.8 * keyHeight);
    for (const group of [settled, unsettled]) {
      context.globalAlpha = group === settled ? 1 : 0.6;
      for (const [onset, end, pitch, stream] of group) {
        context.fillStyle = this.#colourOf(stream);
        context.fillRect(x(onset), y(pitch + shiftKeys) - thickness / 2, Math.max(1, x(end) - x(onset) - 1), thickness);
      }
    }

    Object.assign(context, { globalAlpha: 1, font: `600 12px ${getComputedStyle(document.body).fontFamily}`, fillStyle: "#0b0e13" });
    context.fillRect(0, height - AXIS_PIXELS, width, AXIS_PIXELS);
    context.fillStyle = "#b5bfce";
    for (let key = 12 * Math.ceil(low / 12); y(key) > 12; key += 12) {
      context.fillText(noteName(key), 4, y(key));
    }
    const step = TICK_SECONDS.find((seconds) => x(seconds) - x(0) >= TICK_PIXELS) ?? view.to - view.from;
    for (let time = step * Math.ceil(view.from / step); time < view.to; time += step) {
      context.fillRect(Math.round(x(time)), height - AXIS_PIXELS, 1, AXIS_PIXELS);
      context.fillText(clock(time), x(time) + 4, height - 4);
    }
    moments.forEach((moment, index) => drawPin(context, x((moment.from + moment.to) / 2), y(moment.key), index + 1));
  }
}

/**
 * The keys to show, in steps of half an octave so that scrolling seldom changes them, with room for the pins above.
 * @param {number[]} pitches
 * @returns {{ low: number, high: number }}
 */
function rangeOf(pitches) {
  const low = 6 * Math.floor(pitches.reduce((least, pitch) => Math.min(least, pitch), pitches[0] ?? 55) / 6 - 0.3);
  const high = 6 * Math.ceil(pitches.reduce((most, pitch) => Math.max(most, pitch), low) / 6 + 1);
  return { low, high: Math.max(high, low + FEWEST_KEYS) };
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {number} x
 * @param {number} y
 * @param {number} number
 * @returns {void}
 */
function drawPin(context, x, y, number) {
  const top = Math.max(PIN_PIXELS, y - 2 * PIN_PIXELS);
  context.fillStyle = "#edf1f7";
  context.fillRect(x - 1, top, 2, y - top);
  context.beginPath();
  context.arc(x, top, PIN_PIXELS, 0, 2 * Math.PI);
  context.fill();
  Object.assign(context, { fillStyle: "#0b0e13", textAlign: "center" });
  context.fillText(String(number), x, top + 4);
}
