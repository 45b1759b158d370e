/** @import { Frame, Note } from "./frame.js" */
import { contextOf } from "./dom.js";
import { drawKeyboard, drawStaff } from "./keyboard.js";
import { Spectrogram } from "./spectrogram.js";

const SHOWN_SECONDS = 12;
const FEWEST_KEYS = 30;
const MARGIN_KEYS = 4;
// Keeps repeated notes apart.
const GAP_PIXELS = 2;
// The clock runs on between frames, but no further than this when they stop coming.
const MAX_COAST_SECONDS = 0.12;

/** @typedef {Note & { curve: [seconds: number, pitch: number][] }} DrawnNote */

/** The last twelve seconds: each note as a bar with its pitch curve, over the spectrum, flowing out of a keyboard. */
export class PianoRoll {
  /** @type {Map<number, DrawnNote>} */
  #notes = new Map();
  #spectrogram = new Spectrogram();
  #context;
  #colourOf;
  #heard = { seconds: 0, atMs: 0 };
  #shownSeconds = 0;
  #lastDrawMs = 0;
  #keys = { low: 45, high: 81 };
  #picture = "";

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {(stream: number) => string} colourOf
   */
  constructor(canvas, colourOf) {
    this.#context = contextOf(canvas);
    this.#colourOf = colourOf;
  }

  /** @returns {void} */
  clear() {
    this.#notes.clear();
    this.#spectrogram.clear();
    this.#picture = "";
  }

  /**
   * @param {Frame} frame
   * @returns {void}
   */
  add(frame) {
    if (frame.seconds !== this.#heard.seconds) {
      this.#heard = { seconds: frame.seconds, atMs: performance.now() };
    }
    const shiftKeys = frame.settings.transpose - 12 * Math.log2(frame.tuning.referenceHz / 440);
    frame.spectra.forEach((spectrum) => this.#spectrogram.add(spectrum, shiftKeys));
    frame.notes.forEach((note) => this.#notes.set(note.id, { ...note, curve: this.#notes.get(note.id)?.curve ?? [] }));
    frame.points.forEach(([id, seconds, pitch]) => this.#notes.get(id)?.curve.push([seconds, pitch]));
    this.#forgetBefore(frame.seconds - SHOWN_SECONDS - 1);
  }

  /** @returns {void} */
  draw() {
    const context = this.#context;
    const { canvas } = context;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    this.#advance();
    const picture =
      [width, height, devicePixelRatio, this.#shownSeconds.toFixed(3), this.#keys.low.toFixed(2), this.#keys.high.toFixed(2)];
    if (picture.join() === this.#picture) {
      return;
    }
    this.#picture = picture.join();
    if (canvas.width !== Math.round(width * devicePixelRatio) || canvas.height !== Math.round(height * devicePixelRatio)) {
      [canvas.width, canvas.height] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
    }
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);

    const nowX = width - Math.max(44, 0.04 * width);
    const keyHeight = height / (this.#keys.high - this.#keys.low);
    /** @type {(seconds: number) => number} */
    const x = (seconds) => nowX * (1 + (seconds - this.#shownSeconds) / SHOWN_SECONDS);
    /** @type {(pitch: number) => number} */
    const y = (pitch) => (this.#keys.high - pitch) * keyHeight;
    const view = { ...this.#keys, width, height, nowX, keyHeight, y };

    drawStaff(context, view);
    this.#spectrogram.draw(context, this.#shownSeconds - SHOWN_SECONDS, x, y);
    this.#notes.forEach((note) => this.#drawNote(note, x, y, keyHeight));
    const sounding = [...this.#notes.values()].filter((note) => note.offset === null);
    drawKeyboard(context, view, new Map(sounding.map((note) => [note.key, this.#colourOf(note.stream)])));
  }

  /**
   * @param {number} seconds
   * @returns {void}
   */
  #forgetBefore(seconds) {
    for (const [id, note] of this.#notes) {
      if (note.offset !== null && note.offset < seconds) {
        this.#notes.delete(id);
      }
      while (note.curve.length > 0 && note.curve[0][0] < seconds) {
        note.curve.shift();
      }
    }
  }

  /**
   * Moves the clock evenly although frames come unevenly, and eases the view towards the keys in use:
   * quickly to take in a new note, slowly to close in again.
   * @returns {void}
   */
  #advance() {
    const nowMs = performance.now();
    const elapsed = (nowMs - this.#lastDrawMs) / 1000;
    this.#lastDrawMs = nowMs;
    const coasted = (nowMs - this.#heard.atMs) / 1000;
    const lead = this.#heard.seconds + Math.min(coasted, MAX_COAST_SECONDS) - this.#shownSeconds;
    const isSmooth = Math.abs(lead) < 0.5 && coasted < MAX_COAST_SECONDS;
    this.#shownSeconds += isSmooth ? elapsed + 0.1 * (lead - elapsed) : lead;

    const keys = [...this.#notes.values()].map((note) => note.key);
    if (keys.length > 0) {
      const [lowest, highest] = [Math.min(...keys), Math.max(...keys)];
      const margin = Math.max(MARGIN_KEYS, (FEWEST_KEYS - highest + lowest) / 2);
      /** @type {(from: number, to: number, widens: boolean) => number} */
      const ease = (from, to, widens) => to + (from - to) * Math.exp(-elapsed / (widens ? 0.25 : 6));
      const { low, high } = this.#keys;
      this.#keys =
        { low: ease(low, lowest - margin, lowest - margin < low), high: ease(high, highest + margin, highest + margin > high) };
    }
  }

  /**
   * @param {DrawnNote} note
   * @param {(seconds: number) => number} x
   * @param {(pitch: number) => number} y
   * @param {number} keyHeight
   * @returns {void}
   */
  #drawNote(note, x, y, keyHeight) {
    const context = this.#context;
    const offset = note.offset ?? this.#shownSeconds + 1;
    const left = Math.max(-keyHeight, x(note.onset));
    const barHeight = Math.max(6, keyHeight);
    context.fillStyle = this.#colourOf(note.stream);
    context.beginPath();
    context.roundRect(left, y(note.key) - barHeight / 2, Math.max(2, x(offset) - left - GAP_PIXELS), barHeight, 3);
    context.fill();

    context.beginPath();
    for (const [seconds, pitch] of note.curve) {
      if (seconds >= note.onset && x(seconds) <= x(offset) - GAP_PIXELS) {
        context.lineTo(x(seconds), y(pitch));
      }
    }
    Object.assign(context, { strokeStyle: "#ffffffe6", lineWidth: 1.5, lineJoin: "round" });
    context.stroke();
  }
}
