/** @import { Frame, Hello } from "./frame.js" */
/** @import { Requests } from "./requests.js" */
import { Cards } from "./cards.js";
import { find, findAs, loadMarkup, setAttribute, setText } from "./dom.js";
import { onButtons, showPressed } from "./fields.js";
import { notify } from "./notice.js";
import { Review } from "./rehearsal-review.js";
import { LineUpTab } from "./rehearsal-tab.js";
import { Upload } from "./rehearsal-upload.js";
import { PianoRoll } from "./roll.js";

await loadMarkup("rehearsal.html");

/** What is played: the roll and the players' cards, or a look back with the report. */
export class Rehearsal {
  /** @type {string[]} */
  #colours = [];
  #requests;
  #cards;
  #roll;
  #tab;
  #review;
  #upload;
  #keepsAudio = true;

  /** @param {Requests} requests */
  constructor(requests) {
    /** @type {(stream: number) => string} */
    const colourOf = (stream) => this.#colours[(stream - 1) % this.#colours.length];
    this.#requests = requests;
    this.#cards = new Cards(colourOf, (control, value) => requests.send(control, value));
    this.#roll = new PianoRoll(findAs("#roll canvas", HTMLCanvasElement), colourOf);
    this.#tab = new LineUpTab(requests, colourOf);
    this.#review = new Review(requests, colourOf);
    this.#upload = new Upload(requests, () => this.#choose("review"));
    onButtons(find("#mode-choice"), (mode) => this.#choose(mode));
    find("#keep-audio").addEventListener("click", () => this.#keepAudio(!this.#keepsAudio));
  }

  /**
   * At each connection.
   * @param {Hello} hello
   * @returns {void}
   */
  greet(hello) {
    this.#colours = hello.colours;
    hello.colours.forEach((colour, index) => find("#view").style.setProperty(`--stream-${index + 1}`, colour));
    find("#last-report").hidden = !hello.hasLastReport;
    this.#cards.clear();
    this.#roll.clear();
    this.#tab.greet(hello);
    this.#upload.greet(hello);
    this.#review.greet();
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
    this.#keepsAudio = frame.keepsAudio;
    setAttribute(find("#keep-audio"), "aria-pressed", frame.keepsAudio);
    setText(find("#keep-audio"), frame.keepsAudio ? "Keeping audio" : "No audio kept");
    this.#cards.show(frame);
    this.#tab.show(frame);
    this.#upload.show(frame.recording);
    this.#review.show(frame);
  }

  /**
   * Whenever the page is drawn, also between frames.
   * @returns {void}
   */
  draw() {
    (find("#review").hidden ? this.#roll : this.#review).draw();
  }

  /**
   * @param {string} mode
   * @returns {void}
   */
  #choose(mode) {
    showPressed(find("#mode-choice"), mode);
    find("#roll").hidden = find("#cards").hidden = mode !== "live";
    find("#review").hidden = mode === "live";
    this.#review.stop();
  }

  /**
   * @param {boolean} isWanted
   * @returns {Promise<void>}
   */
  async #keepAudio(isWanted) {
    if (await this.#requests.send("keep-audio", isWanted ? "on" : "off")) {
      notify(isWanted ? "The last 30 minutes of audio are kept in memory" : "The audio is dropped, and no more is kept");
    }
  }
}
