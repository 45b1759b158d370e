/** @import { Hello, IntonationRow, Player } from "./frame.js" */
/** @import { Requests } from "./requests.js" */
import { playerName } from "./cards.js";
import { create, find, findAs, setText } from "./dom.js";
import { setOptions, showValue } from "./fields.js";
import { cents, noteName } from "./notation.js";
import { load } from "./requests.js";

/** A mean this far out is worth working on. */
const OUT_OF_TUNE_CENTS = 10;

/** For each player, the written pitch and how each note has been played. */
export class RehearsalTab {
  /** @type {Map<number, HTMLElement>} */
  #parts = new Map();
  /** @type {IntonationRow[]} */
  #rows = [];
  /** @type {Pick<Hello, "colours" | "written">} */
  #hello = { colours: [], written: [] };
  #requests;

  /** @param {Requests} requests */
  constructor(requests) {
    this.#requests = requests;
  }

  /**
   * @param {Hello} hello
   * @returns {void}
   */
  greet(hello) {
    this.#hello = hello;
    this.#rows = [];
    this.#parts.clear();
    find("#parts").replaceChildren();
  }

  /**
   * @param {Player[]} players
   * @returns {void}
   */
  show(players) {
    for (const player of players) {
      showValue(findAs("select", HTMLSelectElement, this.#partOf(player)), player.written.name);
    }
  }

  /** @returns {Promise<void>} */
  async loadReport() {
    this.#rows = (await load("intonation.json"))?.rows ?? this.#rows;
    this.#rows.forEach((row) => this.#partOf(row));
    for (const [stream, part] of this.#parts) {
      find("tbody", part).replaceChildren(...this.#rows.filter((row) => row.stream === stream).reverse().map(tableRow));
    }
  }

  /**
   * @param {{ stream: number, instrument: string | null }} player
   * @returns {HTMLElement}
   */
  #partOf(player) {
    const part = this.#parts.get(player.stream) ?? this.#create(player.stream);
    setText(find("h3 bdi", part), playerName(player));
    return part;
  }

  /**
   * @param {number} stream
   * @returns {HTMLElement}
   */
  #create(stream) {
    const part = find(".part", document.importNode(findAs("#part", HTMLTemplateElement).content, true));
    const { colours, written } = this.#hello;
    part.dataset.part = String(stream);
    part.style.order = String(stream);
    part.style.setProperty("--colour", colours[(stream - 1) % colours.length]);
    setText(find(".number", part), String(stream));
    const select = findAs("select", HTMLSelectElement, part);
    setOptions(select, written.map(({ name, label }) => [name, label]));
    select.addEventListener("change", () => this.#requests.send("written", `${stream} ${select.value}`).then(() => this.loadReport()));
    find("#parts").append(part);
    this.#parts.set(stream, part);
    return part;
  }
}

/**
 * The bar runs from 50 cents flat to 50 sharp; its mark is the mean, and its band the spread to either side.
 * @param {IntonationRow} row
 * @returns {HTMLElement}
 */
function tableRow({ writtenKey, count, meanCents, spreadCents }) {
  const line = create("tr", "", Math.abs(meanCents) >= OUT_OF_TUNE_CENTS ? "out" : "");
  const bar = create("td", "", "bar");
  bar.style.setProperty("--mean", String(meanCents));
  bar.style.setProperty("--spread", String(spreadCents));
  const spread = count > 1 ? `±${Math.round(spreadCents)}¢` : "–";
  line.append(create("th", noteName(writtenKey)), bar, create("td", cents(meanCents), "mean-cents"), create("td", spread));
  line.append(create("td", String(count)));
  return line;
}
