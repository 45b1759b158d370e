/** @import { Spectrum } from "./frame.js" */
import { contextOf } from "./dom.js";

const COLUMN_SECONDS = 0.016;
const COLUMNS = 1024;
const ROWS_PER_KEY = 3;
const TOP_KEY = 128;
const ROWS = TOP_KEY * ROWS_PER_KEY;
const BIN_0_KEY = 21 - 1 / ROWS_PER_KEY;

// Levels are in half decibels. The picture spans 42 dB under the recent peak, and never turns a quiet room up into a glare.
const SPAN = 84;
const LOWEST_PEAK = 150;
const PEAK_FALL_PER_COLUMN = 0.02;

/** The recent constant-Q spectra, kept as a ring of pixel columns. It is grey-blue, so that colour always means a player. */
export class Spectrogram {
  #canvas = Object.assign(document.createElement("canvas"), { width: COLUMNS, height: ROWS });
  #context = contextOf(this.#canvas);
  #column = new ImageData(1, ROWS);
  #newest = -1;
  #peak = LOWEST_PEAK;

  /** @returns {void} */
  clear() {
    this.#context.clearRect(0, 0, COLUMNS, ROWS);
    this.#newest = -1;
  }

  /**
   * @param {Spectrum} spectrum
   * @param {number} shiftKeys What tuning and transposition add to a heard pitch.
   * @returns {void}
   */
  add(spectrum, shiftKeys) {
    const levels = Uint8Array.from(atob(spectrum.levels), (letter) => letter.charCodeAt(0));
    this.#peak = Math.max(LOWEST_PEAK, this.#peak - PEAK_FALL_PER_COLUMN, ...levels);
    const rowOfBin0 = Math.round((TOP_KEY - BIN_0_KEY - shiftKeys) * ROWS_PER_KEY);
    for (let row = 0; row < ROWS; row++) {
      const strength = Math.max(0, 1 + ((levels[rowOfBin0 - row] ?? 0) - this.#peak) / SPAN);
      this.#column.data.set([128, 150, 190, 150 * strength ** 2], 4 * row);
    }

    // One column may be skipped by rounding; a longer gap is audio that was never analysed.
    const index = Math.round(spectrum.seconds / COLUMN_SECONDS);
    for (let skipped = Math.max(this.#newest + 1, index - COLUMNS); skipped < index - 1; skipped++) {
      this.#context.clearRect(skipped % COLUMNS, 0, 1, ROWS);
    }
    for (let column = Math.max(Math.min(this.#newest + 1, index), index - 1); column <= index; column++) {
      this.#context.putImageData(this.#column, column % COLUMNS, 0);
    }
    this.#newest = index;
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {number} fromSeconds
   * @param {(seconds: number) => number} x
   * @param {(pitch: number) => number} y
   * @returns {void}
   */
  draw(context, fromSeconds, x, y) {
    const top = y(TOP_KEY + 0.5 / ROWS_PER_KEY);
    const height = y(0.5 / ROWS_PER_KEY) - top;
    let first = Math.max(0, Math.floor(fromSeconds / COLUMN_SECONDS), this.#newest + 1 - COLUMNS);
    while (first <= this.#newest) {
      const count = Math.min(this.#newest + 1 - first, COLUMNS - (first % COLUMNS));
      const [left, right] = [first, first + count].map((column) => Math.round(x((column - 1) * COLUMN_SECONDS)));
      context.drawImage(this.#canvas, first % COLUMNS, 0, count, ROWS, left, top, right - left, height);
      first += count;
    }
  }
}
