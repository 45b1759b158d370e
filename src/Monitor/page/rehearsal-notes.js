/** @import { PastNote } from "./frame.js" */
import { load } from "./requests.js";

/** As many as the program keeps. */
const MAX_NOTES = 250_000;

/** One take's notes. Those that have settled are fetched only once. */
export class PastNotes {
  /** @type {PastNote[]} */
  settled = [];
  /** @type {PastNote[]} */
  unsettled = [];
  /** Changes whenever the notes do. */
  version = 0;
  #count = 0;
  #take;

  /** @param {string} take */
  constructor(take) {
    this.#take = take;
  }

  /**
   * Calls must not overlap.
   * @returns {Promise<void>}
   */
  async update() {
    const news = await load(`notes.json?take=${this.#take}&after=${this.#count}`);
    if (news && (news.count !== this.#count || JSON.stringify(news.unsettled) !== JSON.stringify(this.unsettled))) {
      this.settled = this.settled.concat(news.settled).slice(-MAX_NOTES);
      [this.unsettled, this.#count] = [news.unsettled, news.count];
      this.version++;
    }
  }
}
