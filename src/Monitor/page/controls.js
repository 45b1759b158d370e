/** @import { Settings } from "./frame.js" */
import { find, findAs, setText } from "./dom.js";
import { signed } from "./notation.js";

/** @type {{ name: "voices" | "transpose", least: number, most: number }[]} */
const STEPPERS = [
  { name: "voices", least: 0, most: 15 },
  { name: "transpose", least: -48, most: 48 },
];

/** The settings bar. It shows what the program has in force, so every open page agrees. */
export class Controls {
  #bar = findAs("#controls", HTMLFieldSetElement);
  #preset = findAs("#preset", HTMLSelectElement);
  #sensitivity = findAs("#sensitivity", HTMLInputElement);
  #onRefusal;
  /** The settings last shown, as JSON. Until they change, the bar is left to the hand that may be on it. */
  #shown = "";
  /** Stepped at once, so that quick taps add up before the program has answered. */
  #steps = { voices: 0, transpose: 0 };
  /** One request at a time, so that they take effect in order. */
  #queue = Promise.resolve();
  #unanswered = 0;

  /** @param {(reason: string) => void} onRefusal */
  constructor(onRefusal) {
    this.#onRefusal = onRefusal;
    this.#preset.addEventListener("change", () => this.send("preset", this.#preset.value));
    this.#sensitivity.addEventListener("input", () => showSensitivity(this.#sensitivity.valueAsNumber));
    this.#sensitivity.addEventListener("change", () => this.send("sensitivity", this.#sensitivity.value));
    onButtons("#latency", (value) => this.send("latency", value));
    for (const { name, least, most } of STEPPERS) {
      onButtons(`#${name}`, (step) => {
        const value = this.#steps[name] + Number(step);
        if (value >= least && value <= most) {
          this.#steps[name] = value;
          this.send(name, value);
        }
      });
    }
    find("#panic").addEventListener("click", () => this.#post("panic", ""));
  }

  /**
   * @param {string[]} names
   * @returns {void}
   */
  listPresets(names) {
    this.#preset.replaceChildren(...names.map((name) => new Option(name[0].toUpperCase() + name.slice(1), name)));
    this.#shown = "";
  }

  /** @returns {void} */
  disable() {
    this.#bar.disabled = true;
  }

  /**
   * @param {Settings} settings
   * @returns {void}
   */
  show(settings) {
    this.#bar.disabled = false;
    if (this.#unanswered > 0 || JSON.stringify(settings) === this.#shown) {
      return;
    }
    this.#shown = JSON.stringify(settings);
    this.#steps = { voices: settings.voices, transpose: settings.transpose };
    this.#preset.value = settings.preset;
    this.#sensitivity.valueAsNumber = settings.sensitivity;
    showSensitivity(settings.sensitivity);
    for (const button of find("#latency").querySelectorAll("button")) {
      button.setAttribute("aria-pressed", String(button.value === settings.latency));
    }
    setText(find("#voices output"), settings.voices === 0 ? "Any" : String(settings.voices));
    setText(find("#transpose output"), signed(settings.transpose));
  }

  /**
   * @param {string} control
   * @param {string | number} [value]
   * @returns {void}
   */
  send(control, value = "") {
    this.#unanswered++;
    this.#queue = this.#queue.then(() => this.#post(control, value)).then(() => {
      this.#unanswered--;
    });
  }

  /**
   * @param {string} control
   * @param {string | number} value
   * @returns {Promise<void>}
   */
  async #post(control, value) {
    const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify({ control, value }) };
    const refusal = await fetch("control", { ...request, signal: AbortSignal.timeout(10_000) })
      .then((response) => (response.ok ? "" : response.text()))
      .catch(() => "That did not reach rtpitch");
    if (refusal) {
      this.#shown = "";
      this.#onRefusal(refusal);
    }
  }
}

/**
 * @param {string} group
 * @param {(value: string) => void} onClick
 * @returns {void}
 */
function onButtons(group, onClick) {
  for (const button of find(group).querySelectorAll("button")) {
    button.addEventListener("click", () => onClick(button.value));
  }
}

/**
 * @param {number} value
 * @returns {void}
 */
function showSensitivity(value) {
  setText(find("#sensitivity-value"), value.toFixed(2));
}
