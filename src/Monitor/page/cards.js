/** @import { Frame, Player } from "./frame.js" */
import { copyOf, find, setMeter, setText } from "./dom.js";
import { cents, noteName, octave, pitchClass, titleOf } from "./notation.js";

const IN_TUNE_CENTS = 5;
const FAR_OUT_CENTS = 20;

/** A card for each player, and one for the ensemble's tuning. */
export class Cards {
  /** @type {Map<number, HTMLElement>} */
  #cards = new Map();
  #colourOf;
  #send;

  /**
   * @param {(stream: number) => string} colourOf
   * @param {(control: string, value?: number) => void} send
   */
  constructor(colourOf, send) {
    this.#colourOf = colourOf;
    this.#send = send;
    find("#restart").addEventListener("click", () => send("restart-averages"));
  }

  /** @returns {void} */
  clear() {
    this.#keepOnly([]);
  }

  /**
   * @param {Frame} frame
   * @returns {void}
   */
  show({ players, muted, tuning, settings, lineUp }) {
    this.#keepOnly(players.map((player) => player.stream));
    for (const player of players) {
      const card = this.#cards.get(player.stream) ?? this.#create(player.stream);
      showPlayer(card, player, muted.includes(player.stream), lineUp.instruments.length === 0);
    }
    setText(find("#ensemble .played b"), tuning.playedHz?.toFixed(1) ?? "–");
    setText(find("#ensemble dt"), settings.autoTuning ? "Following" : "Reference");
    setText(find("#ensemble .reference"), `${tuning.referenceHz.toFixed(1)} Hz`);
    setText(find("#ensemble .drift"), cents(tuning.driftCents));
  }

  /**
   * @param {number[]} streams
   * @returns {void}
   */
  #keepOnly(streams) {
    for (const [stream, card] of this.#cards) {
      if (!streams.includes(stream)) {
        card.remove();
        this.#cards.delete(stream);
      }
    }
  }

  /**
   * @param {number} stream
   * @returns {HTMLElement}
   */
  #create(stream) {
    const card = copyOf("#player");
    card.dataset.stream = String(stream);
    card.style.setProperty("--colour", this.#colourOf(stream));
    setText(find(".number", card), String(stream));
    setText(find(".note b", card), "–");
    find(".mute", card).ariaLabel = `Mute player ${stream}`;
    find(".mute", card).addEventListener("click", () => this.#send(card.classList.contains("muted") ? "unmute" : "mute", stream));
    const next = Math.min(...[...this.#cards.keys()].filter((other) => other > stream));
    find("#cards").insertBefore(card, this.#cards.get(next) ?? null);
    this.#cards.set(stream, card);
    return card;
  }
}

/**
 * In a chord the needle follows the top note. In a rest the last note stays, dimmed.
 * @param {HTMLElement} card
 * @param {Player} player
 * @param {boolean} isMuted
 * @param {boolean} isGuessed Whether the instrument was heard rather than given.
 * @returns {void}
 */
function showPlayer(card, player, isMuted, isGuessed) {
  setText(find("h2 bdi", card), player.name);
  const instrument = titleOf(player.instrument ?? "");
  setText(find(".instrument", card), player.name.startsWith(instrument) ? "" : instrument + (isGuessed ? "?" : ""));
  setText(find(".written", card), player.written.semitones === 0 ? "" : `in ${player.written.label.split(" ")[0]}`);
  card.classList.toggle("muted", isMuted);
  find(".mute", card).setAttribute("aria-pressed", String(isMuted));
  setText(find(".average", card), cents(player.averageCents));
  find(".mean", card).hidden = player.averageCents === null;
  placeOnTuner(find(".mean", card), player.averageCents ?? 0);
  setMeter(card, Math.max(...player.sounding.map((note) => note.levelDb)));

  const [top, ...others] = player.sounding.map((note) => note.pitch + player.written.semitones).sort((a, b) => b - a);
  card.classList.toggle("resting", top === undefined);
  if (top !== undefined) {
    const key = Math.round(top);
    const deviation = Math.round(100 * (top - key));
    setText(find(".note b", card), pitchClass(key));
    setText(find(".note sub", card), String(octave(key)));
    setText(find(".cents", card), cents(deviation));
    setText(find(".chord", card), others.map((pitch) => noteName(Math.round(pitch))).join(" "));
    placeOnTuner(find(".needle", card), deviation);
    card.classList.toggle("in-tune", Math.abs(deviation) <= IN_TUNE_CENTS);
    card.classList.toggle("far-out", Math.abs(deviation) >= FAR_OUT_CENTS);
  }
}

/**
 * @param {HTMLElement} mark
 * @param {number} deviationCents
 * @returns {void}
 */
function placeOnTuner(mark, deviationCents) {
  mark.style.left = `${50 + Math.min(50, Math.max(-50, deviationCents))}%`;
}
