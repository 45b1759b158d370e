/** @import { Frame, Player } from "./frame.js" */
import { find, setAttribute, setText } from "./dom.js";
import { showLevel } from "./health.js";
import { cents, noteName } from "./notation.js";

const ADDRESS = "#stage";
const IN_TUNE_CENTS = 5;
const FAR_OUT_CENTS = 20;
const SMALLEST_PX = 12;

/** What a performer needs from three metres away. It has an address of its own, so a reload or a bookmark comes back to it. */
export class Stage {
  #stage = find("#stage");
  /** The tuner stays with one player for as long as they sound. */
  #stream = 1;
  /** @type {Promise<WakeLockSentinel | null> | undefined} */
  #wakeLock;

  constructor() {
    find("#open-stage").addEventListener("click", () => this.#turn(true));
    find("#close-stage").addEventListener("click", () => this.#turn(false));
    document.addEventListener("keydown", (event) => event.key === "Escape" && this.isOpen && this.#turn(false));
    document.addEventListener("visibilitychange", () => this.#keepAwake());
    addEventListener("hashchange", () => this.#turn(location.hash === ADDRESS));
    const resizes = new ResizeObserver((boxes) => boxes.forEach(({ target }) => fit(target)));
    this.#stage.querySelectorAll(".fitted").forEach((box) => resizes.observe(box));
    if (location.hash === ADDRESS) {
      this.#turn(true);
    }
  }

  /** @returns {boolean} */
  get isOpen() {
    return !this.#stage.hidden;
  }

  /**
   * @param {Frame} frame
   * @param {(name: string) => string} titleOf A patch's.
   * @returns {void}
   */
  show(frame, titleOf) {
    const { patch, players } = frame;
    showFitted(find("#stage-patch"), (patch.index === null ? "" : `${patch.index + 1}.\u00a0`) + titleOf(patch.name));
    showFitted(find("#stage-next"), patch.next === null ? "End of the list" : `Next: ${titleOf(patch.next)}`);
    showLevel(find("#stage-level"), frame);
    const sounding = players.filter((player) => player.sounding.length > 0);
    this.#showTuner(sounding.find((player) => player.stream === this.#stream) ?? sounding[0]);
  }

  /**
   * @param {Player | undefined} player
   * @returns {void}
   */
  #showTuner(player) {
    let tune = "resting";
    if (player) {
      this.#stream = player.stream;
      const pitch = Math.max(...player.sounding.map((note) => note.pitch)) + player.written.semitones;
      const deviation = Math.round(100 * (pitch - Math.round(pitch)));
      setText(find("#stage-note"), noteName(Math.round(pitch)));
      setText(find("#stage-cents"), cents(deviation));
      find("#stage-scale i").style.left = `${50 + deviation}%`;
      tune = Math.abs(deviation) <= IN_TUNE_CENTS ? "in" : Math.abs(deviation) < FAR_OUT_CENTS ? "near" : "far";
    }
    setAttribute(find("#stage-tuner"), "data-tune", tune);
  }

  /**
   * @param {boolean} isOpen
   * @returns {void}
   */
  #turn(isOpen) {
    this.#stage.hidden = !isOpen;
    history.replaceState(null, "", isOpen ? ADDRESS : location.pathname);
    find(isOpen ? "#stage" : "#open-stage").focus();
    this.#keepAwake();
  }

  /**
   * Browsers offer this only on the program's own computer, and take it back whenever the page is hidden.
   * @returns {void}
   */
  #keepAwake() {
    this.#wakeLock?.then((lock) => lock?.release());
    this.#wakeLock = this.isOpen ? navigator.wakeLock?.request("screen").catch(() => null) : undefined;
  }
}

/**
 * @param {HTMLElement} box
 * @param {string} text
 * @returns {void}
 */
function showFitted(box, text) {
  if (box.textContent !== text) {
    setText(find("bdi", box), text);
    fit(box);
  }
}

/**
 * Gives a box's text the largest size at which all of it shows.
 * @param {Element} box
 * @returns {void}
 */
function fit(box) {
  const text = find("bdi", box);
  for (let sizePx = 0.8 * box.clientHeight; sizePx >= SMALLEST_PX; sizePx *= 0.93) {
    text.style.fontSize = `${sizePx}px`;
    if (text.offsetWidth <= box.clientWidth && text.offsetHeight <= box.clientHeight) {
      return;
    }
  }
}
