import { find, setHidden } from "./dom.js";
import { onButtons, showPressed } from "./fields.js";

/** Everything that is not needed at a glance, a tab at a time. The header, with the level and Panic, stays in view. */
export class Panel {
  #panel = find("#panel");
  #opener = find("#open-panel");
  #tab = "setup";
  #onOpen;

  /** @param {() => void} onOpen Called for each tab that is opened. */
  constructor(onOpen) {
    this.#onOpen = onOpen;
    onButtons(find("#tabs"), (tab) => this.open(tab));
    this.#opener.addEventListener("click", () => (this.#panel.hidden ? this.open(this.#tab) : this.#close()));
    document.addEventListener("keydown", (event) => event.key === "Escape" && this.#close());
    find("#choose-midi").addEventListener("click", () => {
      this.open("download");
      find("#download-tab select").focus();
    });
    const explain = find("#explain");
    explain.addEventListener("click", () => explain.setAttribute("aria-pressed", String(this.#panel.classList.toggle("explained"))));
  }

  /**
   * @param {string} tab
   * @returns {void}
   */
  open(tab) {
    this.#tab = tab === "download" ? this.#tab : tab;
    this.#panel.hidden = false;
    this.#opener.setAttribute("aria-expanded", "true");
    showPressed(find("#tabs"), tab);
    for (const section of this.#panel.querySelectorAll(":scope > section")) {
      section.toggleAttribute("hidden", section.id !== `${tab}-tab`);
    }
    this.#onOpen();
  }

  /** @returns {void} */
  #close() {
    setHidden(this.#panel, true, "#open-panel");
    this.#opener.setAttribute("aria-expanded", "false");
  }
}
