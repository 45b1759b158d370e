/** @import { Span } from "./frame.js" */
import { find, findAs, setText } from "./dom.js";
import { onButtons, showValue } from "./fields.js";

const USUAL_SECONDS = 30;
const FEWEST_SECONDS = 2;
const DRAG_PIXELS = 6;

/** A click plays this much to either side. */
const CLICK_SECONDS = 1.5;

/** Which part of a take is in view and which is selected, and the hands that change that. */
export class Timeline {
  /** @type {Span | null} */
  selection = null;
  /** The end of the take. */
  end = 0;
  #seconds = USUAL_SECONDS;
  /** Null while the view follows the end. @type {number | null} */
  #from = null;
  /** @type {{ x: number, seconds: number } | null} */
  #pressed = null;
  #canvas = findAs("#timeline", HTMLCanvasElement);
  #scroll = findAs("#scroll", HTMLInputElement);
  #onChosen;

  /** @param {() => void} onChosen Called when a span has been selected by hand. */
  constructor(onChosen) {
    this.#onChosen = onChosen;
    onButtons(find("#zoom"), (factor) => (factor === "all" ? this.showAll() : this.#zoom(Number(factor))));
    find("#follow").addEventListener("click", () => (this.#from = this.#from === null ? this.view.from : null));
    this.#scroll.addEventListener("input", () => this.#moveTo(this.#scroll.valueAsNumber * (this.end - this.#seconds)));
    this.#canvas.addEventListener("pointerdown", (event) => this.#press(event));
    this.#canvas.addEventListener("pointermove", (event) => this.#drag(event));
    this.#canvas.addEventListener("pointerup", (event) => this.#release(event));
    this.#canvas.addEventListener("pointercancel", () => (this.#pressed = null));
    this.#canvas.addEventListener("wheel", (event) => this.#turn(event), { passive: false });
    this.#canvas.addEventListener("keydown", (event) => this.#key(event));
  }

  /** @returns {Span} */
  get view() {
    const from = this.#from ?? Math.max(0, this.end - this.#seconds);
    return { from, to: from + this.#seconds };
  }

  /** @returns {void} */
  reset() {
    [this.selection, this.#seconds, this.#from] = [null, USUAL_SECONDS, null];
  }

  /** @returns {void} */
  showAll() {
    [this.#seconds, this.#from] = [Math.max(FEWEST_SECONDS, this.end), 0];
  }

  /**
   * Selects a span, and brings it into a view that is close enough to read.
   * @param {Span} span
   * @returns {void}
   */
  reveal(span) {
    this.selection = span;
    this.#seconds = Math.max(Math.min(this.#seconds, USUAL_SECONDS), span.to - span.from);
    this.#moveTo((span.from + span.to - this.#seconds) / 2);
  }

  /** @returns {void} */
  showControls() {
    setText(find("#follow"), this.#from === null ? "Pause" : "Follow");
    showValue(this.#scroll, Math.round(1000 * Math.min(1, this.view.from / Math.max(0.001, this.end - this.#seconds))) / 1000);
  }

  /**
   * @param {number} from
   * @returns {void}
   */
  #moveTo(from) {
    this.#from = Math.max(0, Math.min(from, this.end - this.#seconds));
  }

  /**
   * @param {number} factor
   * @param {number} [share] Where in the view the time stays put.
   * @returns {void}
   */
  #zoom(factor, share = 0.5) {
    const anchor = this.view.from + share * this.#seconds;
    this.#seconds = Math.max(FEWEST_SECONDS, Math.min(factor * this.#seconds, Math.max(USUAL_SECONDS, this.end)));
    if (this.#from !== null) {
      this.#moveTo(anchor - share * this.#seconds);
    }
  }

  /**
   * @param {MouseEvent} event
   * @returns {number}
   */
  #secondsAt({ offsetX }) {
    return Math.max(0, Math.min(this.end, this.view.from + (offsetX / this.#canvas.clientWidth) * this.#seconds));
  }

  /**
   * @param {PointerEvent} event
   * @returns {void}
   */
  #press(event) {
    if (event.button === 0) {
      this.#from = this.view.from;
      this.#pressed = { x: event.offsetX, seconds: this.#secondsAt(event) };
      this.#canvas.setPointerCapture(event.pointerId);
    }
  }

  /**
   * @param {PointerEvent} event
   * @returns {boolean} Whether it has moved far enough to be no click.
   */
  #drag(event) {
    if (!this.#pressed || Math.abs(event.offsetX - this.#pressed.x) < DRAG_PIXELS) {
      return false;
    }
    const ends = [this.#pressed.seconds, this.#secondsAt(event)];
    this.selection = { from: Math.min(...ends), to: Math.max(...ends) };
    return true;
  }

  /**
   * @param {PointerEvent} event
   * @returns {void}
   */
  #release(event) {
    if (this.#pressed) {
      const { seconds } = this.#pressed;
      const around = { from: Math.max(0, seconds - CLICK_SECONDS), to: Math.min(this.end, seconds + CLICK_SECONDS) };
      this.#choose(this.#drag(event) && this.selection ? this.selection : around);
      this.#pressed = null;
    }
  }

  /**
   * @param {Span} span
   * @returns {void}
   */
  #choose(span) {
    this.selection = span.to > span.from ? span : null;
    if (this.selection) {
      this.#onChosen();
    }
  }

  /**
   * A pinch comes as a turn with Control. A plain turn is left to scroll the page.
   * @param {WheelEvent} event
   * @returns {void}
   */
  #turn(event) {
    if (event.ctrlKey) {
      event.preventDefault();
      this.#zoom(Math.exp(Math.max(-40, Math.min(40, event.deltaY)) / 100), event.offsetX / this.#canvas.clientWidth);
    } else if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      event.preventDefault();
      this.#moveTo(this.view.from + ((event.deltaX || event.deltaY) / this.#canvas.clientWidth) * this.#seconds);
    }
  }

  /**
   * @param {KeyboardEvent} event
   * @returns {void}
   */
  #key(event) {
    const { from, to } = this.view;
    /** @type {Record<string, () => void>} */
    const actions = {
      ArrowLeft: () => this.#moveTo(from - this.#seconds / 4),
      ArrowRight: () => this.#moveTo(from + this.#seconds / 4),
      "+": () => this.#zoom(0.5),
      "-": () => this.#zoom(2),
      Enter: () => this.#choose({ from, to: Math.min(to, this.end) }),
    };
    if (event.key in actions && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      actions[event.key]();
    }
  }
}
