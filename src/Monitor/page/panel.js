/** @import { Choices, Frame, Hello } from "./frame.js" */
/** @import { Requests } from "./requests.js" */
import { find } from "./dom.js";
import { onButtons, showPressed } from "./fields.js";
import { PlayTab } from "./play.js";
import { load } from "./requests.js";
import { SavedTab } from "./saved.js";
import { SetupTab } from "./setup.js";

/** Everything that is not needed at a glance, in four tabs over the piano roll. Level, warnings and Panic stay in view. */
export class Panel {
  #panel = find("#panel");
  #opener = find("#open-panel");
  #tab = "setup";
  #hasOfferedHelp = false;
  #setup;
  #play;
  #saved;

  /** @param {Requests} requests */
  constructor(requests) {
    this.#setup = new SetupTab(requests);
    this.#play = new PlayTab(requests);
    this.#saved = new SavedTab(requests, () => this.#loadChoices());
    onButtons("#tabs", (tab) => this.#open(tab));
    this.#opener.addEventListener("click", () => (this.#panel.hidden ? this.#open(this.#tab) : this.#close()));
    find("#rescan").addEventListener("click", () => this.#loadChoices());
    document.addEventListener("keydown", (event) => event.key === "Escape" && this.#close());
  }

  /**
   * @param {Hello} hello
   * @returns {void}
   */
  greet(hello) {
    this.#play.listScales(hello.scales);
  }

  /**
   * @param {Frame} frame
   * @returns {void}
   */
  show(frame) {
    if (frame.health.inputState === "missing" && !this.#hasOfferedHelp) {
      this.#hasOfferedHelp = true;
      this.#open("setup");
    }
    if (!this.#panel.hidden) {
      this.#setup.show(frame);
      this.#play.show(frame);
    }
  }

  /**
   * @param {string} tab
   * @returns {void}
   */
  #open(tab) {
    this.#tab = tab;
    this.#panel.hidden = false;
    this.#opener.setAttribute("aria-expanded", "true");
    showPressed("#tabs", tab);
    for (const section of this.#panel.querySelectorAll("section")) {
      section.hidden = section.id !== `${tab}-tab`;
    }
    if (tab === "setup" || tab === "saved") {
      this.#loadChoices();
    }
  }

  /** @returns {void} */
  #close() {
    this.#panel.hidden = true;
    this.#opener.setAttribute("aria-expanded", "false");
  }

  /** @returns {Promise<void>} */
  async #loadChoices() {
    /** @type {Choices | null} */
    const choices = await load("choices.json");
    if (choices) {
      this.#setup.list(choices);
      this.#saved.list(choices);
    }
  }
}
