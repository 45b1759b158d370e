/** @import { Choices, Frame } from "./frame.js" */
import { find, isShown } from "./dom.js";
import { notify } from "./notice.js";
import { load } from "./requests.js";

const REFRESH_MS = 3000;

/** Listing troubles the drivers, so a panel that was left open for a concert stops asking. */
const ATTENTION_MS = 60_000;

/** Keeps the lists of inputs and MIDI ports fresh for as long as someone looks at them. */
export class DeviceLists {
  #attendedMs = 0;
  #links = "";
  #isLoading = false;
  #onChoices;

  /** @param {(choices: Choices) => void} onChoices */
  constructor(onChoices) {
    this.#onChoices = onChoices;
    for (const type of ["pointermove", "pointerdown", "keydown", "focus"]) {
      addEventListener(type, () => this.#attend());
    }
    setInterval(() => performance.now() - this.#attendedMs < ATTENTION_MS && this.refresh(), REFRESH_MS);
    find("#rescan").addEventListener("click", async () => {
      const choices = await load("choices.json");
      if (choices) {
        onChoices(choices);
        notify(`Found ${counted(choices.inputs.length, "input")} and ${counted(choices.ports.length, "MIDI port")}`);
      }
    });
  }

  /**
   * An input or a port that comes or goes is a sign that the lists have changed.
   * @param {Frame} frame
   * @returns {void}
   */
  show({ health }) {
    const links = JSON.stringify([health.input, health.inputState, health.port, health.portState]);
    if (links !== this.#links) {
      this.#links = links;
      this.refresh();
    }
  }

  /** @returns {Promise<void>} */
  async refresh() {
    if (!this.#isLoading && !document.hidden && [...document.querySelectorAll(".devices")].some(isShown)) {
      this.#isLoading = true;
      const choices = await load("choices.json");
      this.#isLoading = false;
      if (choices) {
        this.#onChoices(choices);
      }
    }
  }

  /** @returns {void} */
  #attend() {
    const wasAway = performance.now() - this.#attendedMs >= ATTENTION_MS;
    this.#attendedMs = performance.now();
    if (wasAway) {
      this.refresh();
    }
  }
}

/**
 * @param {number} count
 * @param {string} thing
 * @returns {string}
 */
function counted(count, thing) {
  return `${count} ${thing}${count === 1 ? "" : "s"}`;
}
