/** @import { Frame, Hello } from "./frame.js" */
/** @import { Requests } from "./requests.js" */
import { Cards } from "./cards.js";
import { find, findAs, isShown, loadMarkup } from "./dom.js";
import { RehearsalTab } from "./rehearsal-tab.js";
import { PianoRoll } from "./roll.js";

const REPORT_REFRESH_MS = 1000;

await loadMarkup("rehearsal.html");

/** What is played: the roll, the players' cards and their report. */
export class Rehearsal {
  /** @type {string[]} */
  #colours = [];
  #cards;
  #roll;
  #tab;

  /** @param {Requests} requests */
  constructor(requests) {
    /** @type {(stream: number) => string} */
    const colourOf = (stream) => this.#colours[(stream - 1) % this.#colours.length];
    this.#cards = new Cards(colourOf, (control, value) => requests.send(control, value));
    this.#roll = new PianoRoll(findAs("#roll canvas", HTMLCanvasElement), colourOf);
    this.#tab = new RehearsalTab(requests);
    setInterval(() => isShown(find("#rehearsal-tab")) && this.#tab.loadReport(), REPORT_REFRESH_MS);
  }

  /**
   * At each connection.
   * @param {Hello} hello
   * @returns {void}
   */
  greet(hello) {
    this.#colours = hello.colours;
    this.#cards.clear();
    this.#roll.clear();
    this.#tab.greet(hello);
  }

  /**
   * Every frame, shown or not.
   * @param {Frame} frame
   * @returns {void}
   */
  add(frame) {
    this.#roll.add(frame);
  }

  /**
   * The latest frame, when the page is drawn.
   * @param {Frame} frame
   * @returns {void}
   */
  show(frame) {
    this.#cards.show(frame);
    this.#tab.show(frame.players);
  }

  /**
   * Whenever the page is drawn, also between frames.
   * @returns {void}
   */
  draw() {
    this.#roll.draw();
  }
}
