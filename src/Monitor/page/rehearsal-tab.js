/** @import { Frame, Hello, LineUp } from "./frame.js" */
/** @import { Requests } from "./requests.js" */
import { copyOf, find, findAs, setText } from "./dom.js";
import { onTyped, setOptions, showChoice, showProblem, showValue } from "./fields.js";
import { titleOf } from "./notation.js";
import { notify } from "./notice.js";

const MAX_PLAYERS = 15;

/** Who plays: how many, on what, under which names, and how their parts are written. */
export class LineUpTab {
  /** @type {Pick<Hello, "instruments" | "lineUps" | "written">} */
  #hello = { instruments: [], lineUps: {}, written: [] };
  /** @type {LineUp} */
  #lineUp = { voices: 0, instruments: [], names: [], written: [] };
  /** The instruments chosen so far, while some player has none: the engine takes all or none. @type {string[] | null} */
  #draft = null;
  #ready = findAs("#line-up", HTMLSelectElement);
  #count = findAs("#player-count", HTMLSelectElement);
  #requests;
  #colourOf;

  /**
   * @param {Requests} requests
   * @param {(stream: number) => string} colourOf
   */
  constructor(requests, colourOf) {
    this.#requests = requests;
    this.#colourOf = colourOf;
    setOptions(this.#count, Array.from({ length: MAX_PLAYERS + 1 }, (_, count) => [String(count), count ? String(count) : "Not known"]));
    this.#ready.addEventListener("change", () => this.#seat(this.#hello.lineUps[this.#ready.value] ?? this.#instruments().fill("")));
    this.#count.addEventListener("change", () => this.#seat(this.#instruments(Number(this.#count.value))));
  }

  /**
   * @param {Hello} hello
   * @returns {void}
   */
  greet(hello) {
    this.#hello = hello;
    setOptions(this.#ready, [["", "Your own"], ...titled(Object.keys(hello.lineUps))]);
  }

  /**
   * @param {Frame} frame
   * @returns {void}
   */
  show({ lineUp, players }) {
    this.#lineUp = lineUp;
    const instruments = this.#instruments();
    const ready = Object.entries(this.#hello.lineUps).find(([, own]) => own.join() === instruments.join());
    showValue(this.#ready, ready?.[0] ?? "");
    showValue(this.#count, instruments.length);
    showProblem("#seats-problem", this.#draft && "choose every player's instrument: they count once all are known");

    const seats = find("#seats");
    const count = Math.max(instruments.length, ...players.map((player) => player.stream));
    [...seats.children].slice(count).forEach((seat) => seat.remove());
    for (let index = 0; index < count; index++) {
      const seat = seats.children[index] ?? seats.appendChild(this.#create(index + 1));
      const name = findAs("input", HTMLInputElement, seat);
      name.placeholder = players.find((player) => player.stream === index + 1)?.name ?? "";
      showValue(name, lineUp.names[index] ?? "");
      const known = titled(this.#hello.instruments);
      showChoice(findAs(".instrument", HTMLSelectElement, seat), [["", "Not known"], ...known], instruments[index] ?? "");
      showValue(findAs(".written", HTMLSelectElement, seat), lineUp.written[index] || "C");
    }
  }

  /**
   * One for each player, empty where it is not known.
   * @param {number} [count]
   * @returns {string[]}
   */
  #instruments(count = this.#draft?.length ?? (this.#lineUp.voices || this.#lineUp.instruments.length)) {
    const chosen = this.#draft ?? this.#lineUp.instruments;
    return Array.from({ length: count }, (_, index) => chosen[index] ?? "");
  }

  /**
   * @param {string[]} instruments
   * @returns {void}
   */
  #seat(instruments) {
    const [some, all] = [instruments.some(Boolean), instruments.every(Boolean)];
    this.#draft = some && !all ? instruments : null;
    this.#requests.send("line-up", some && all ? instruments.join() : instruments.length);
  }

  /**
   * @param {number} stream
   * @returns {HTMLElement}
   */
  #create(stream) {
    const seat = copyOf("#seat");
    seat.dataset.seat = String(stream);
    seat.ariaLabel = `Player ${stream}`;
    seat.style.setProperty("--colour", this.#colourOf(stream));
    setText(find(".number", seat), String(stream));
    onTyped(findAs("input", HTMLInputElement, seat), (name) => this.#rename(stream, name));
    const instrument = findAs(".instrument", HTMLSelectElement, seat);
    instrument.addEventListener("change", () => {
      const instruments = this.#instruments(find("#seats").children.length);
      instruments[stream - 1] = instrument.value;
      this.#seat(instruments);
    });
    const written = findAs(".written", HTMLSelectElement, seat);
    setOptions(written, this.#hello.written.map(({ name, label }) => [name, label]));
    written.addEventListener("change", () => this.#requests.send("written", `${stream} ${written.value}`));
    return seat;
  }

  /**
   * @param {number} stream
   * @param {string} name
   * @returns {Promise<boolean>}
   */
  async #rename(stream, name) {
    if (name.includes(",")) {
      notify("A name cannot have a comma", "refused");
      return false;
    }
    return this.#requests.send("name", `${stream} ${name}`);
  }
}

/**
 * @param {string[]} names
 * @returns {[value: string, label: string][]}
 */
function titled(names) {
  return names.map((name) => [name, titleOf(name)]);
}
