/** @import { Span } from "./frame.js" */
import { notify } from "./notice.js";

/** A browser holds decoded audio at some 12 MB a minute. */
const MAX_LOOP_SECONDS = 300;

/**
 * What the program answers, or null once its refusal has been shown.
 * @param {string} address
 * @returns {Promise<Response | null>}
 */
export async function fetchOrSay(address) {
  const response = await fetch(address).catch(() => null);
  if (!response?.ok) {
    notify((await response?.text()) ?? "That did not reach rtpitch", "refused");
  }
  return response?.ok ? response : null;
}

/** Plays a span over and over, on the device that shows the page. */
export class Loop {
  /** @type {AudioContext | null} */
  #context = null;
  /** @type {{ source: AudioBufferSourceNode, from: number, seconds: number, startTime: number } | null} */
  #playing = null;
  /** The latest wish; an answer to an earlier one is dropped. @type {object | null} */
  #wish = null;

  /** @returns {boolean} */
  get isOn() {
    return this.#wish !== null;
  }

  /** @returns {number | null} */
  get seconds() {
    const playing = this.#playing;
    return playing && this.#context && playing.from + ((this.#context.currentTime - playing.startTime) % playing.seconds);
  }

  /**
   * To be called from a click or a key, without which a browser stays silent.
   * @param {Span} span
   * @param {(span: Span) => string} addressOf
   * @returns {Promise<void>}
   */
  async play({ from, to }, addressOf) {
    this.stop();
    const wish = (this.#wish = {});
    const context = (this.#context ??= new AudioContext());
    context.resume();
    const response = await fetchOrSay(addressOf({ from, to: Math.min(to, from + MAX_LOOP_SECONDS) }));
    const buffer = await response?.arrayBuffer().then((bytes) => context.decodeAudioData(bytes)).catch(() => null);
    if (wish === this.#wish && buffer) {
      const source = new AudioBufferSourceNode(context, { buffer, loop: true });
      source.connect(context.destination);
      source.start();
      this.#playing = { source, from, seconds: buffer.duration, startTime: context.currentTime };
    } else if (wish === this.#wish) {
      this.stop();
    }
  }

  /** @returns {void} */
  stop() {
    this.#playing?.source.stop();
    this.#playing = this.#wish = null;
  }
}
