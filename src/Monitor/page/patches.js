/** @import { Patch, PatchList } from "./frame.js" */
/** @import { Requests } from "./requests.js" */
import { create, find, findAs, setText } from "./dom.js";
import { capitalised, setOptions, showProblem, showValue } from "./fields.js";
import { notify } from "./notice.js";
import { markCurrent, rowButton, setRows } from "./rows.js";
import { SetList } from "./setlist.js";

/** Patches: named sets of settings, saved or built in. The program keeps them, so every page, a pedal and --settings see the same. */
export class Patches {
  #choice = findAs("#patch", HTMLSelectElement);
  #name = findAs("#save-name", HTMLInputElement);
  /** @type {Pick<PatchList, "presets" | "saved">} */
  #known = { presets: [], saved: [] };
  /** The patch whose deletion waits for a second word. @type {string | null} */
  #doomed = null;
  #requests;
  #setList;

  /** @param {Requests} requests */
  constructor(requests) {
    this.#requests = requests;
    this.#setList = new SetList(requests, (name) => this.titleOf(name));
    this.#choice.addEventListener("change", () => this.#choice.value && this.#recall(this.#choice.value));
    find("#save").addEventListener("click", (event) => event.detail < 2 && this.#save());
    this.#name.addEventListener("keydown", (event) => event.key === "Enter" && this.#save());
    this.#name.addEventListener("input", () => this.#showSaving());
  }

  /**
   * @param {string} name
   * @returns {string}
   */
  titleOf(name) {
    return this.#known.presets.includes(name) && !this.#known.saved.includes(name) ? capitalised(name) : name;
  }

  /**
   * @param {PatchList} patches
   * @returns {void}
   */
  list({ presets, saved, setlist, problem }) {
    this.#known = { presets: presets.filter((preset) => !saved.some((name) => isSame(name, preset))), saved };
    showProblem("#patches-problem", problem);
    this.#setList.list(setlist);
    this.#showRows();
    this.#showSaving();
  }

  /**
   * @param {Patch} patch
   * @returns {void}
   */
  show({ name, edited, index }) {
    /** @type {[string, string][]} */
    const options = [...this.#known.saved, ...this.#known.presets].map((known) => [known, this.titleOf(known)]);

    // A changed patch has an entry of its own, so that choosing the patch again counts as a choice, and undoes the changes.
    const isListed = !edited && options.some(([known]) => known === name);
    setOptions(this.#choice, isListed ? options : [["", this.titleOf(name) + (edited ? " *" : "")], ...options]);
    showValue(this.#choice, isListed ? name : "");
    setText(find("#patch-edited"), edited ? "* changed" : "");
    this.#setList.show(index);
    for (const list of [find("#saved"), find("#presets")]) {
      markCurrent(list, (button) => button.dataset.key === `name ${name}`);
    }
  }

  /**
   * @param {string} name
   * @returns {Promise<void>}
   */
  async #recall(name) {
    if (await this.#requests.send("patch", name)) {
      notify(`Recalled ${this.titleOf(name)}`);
    }
  }

  /** @returns {Promise<void>} */
  async #save() {
    const name = this.#name.value.trim();
    if (await this.#requests.send("save", name)) {
      notify(`Saved ${name}`);
    }
  }

  /**
   * @param {string} name
   * @returns {Promise<void>}
   */
  async #delete(name) {
    this.#doomed = null;
    if (await this.#requests.send("forget", name)) {
      notify(`Deleted ${name}`);
    }
  }

  /** @returns {void} */
  #showSaving() {
    setText(find("#save"), this.#known.saved.some((name) => isSame(name, this.#name.value)) ? "Replace" : "Save");
  }

  /**
   * @param {string} [focusKey]
   * @returns {void}
   */
  #showRows(focusKey) {
    setRows(find("#saved"), this.#known.saved.map((name) => this.#savedRow(name)), focusKey);
    setRows(find("#presets"), this.#known.presets.map((name) => this.#row(name)));
  }

  /**
   * @param {string} name
   * @returns {HTMLElement[]}
   */
  #row(name) {
    const title = this.titleOf(name);
    const recall = rowButton({ text: title, key: name, className: "name" }, () => this.#recall(name));
    const add = { text: "+ List", key: name, className: "add", label: `Add ${title} to the set list` };
    return [recall, rowButton(add, () => this.#setList.add(name))];
  }

  /**
   * Keep takes the place and the focus of the first Delete, so no click or key that is repeated deletes anything.
   * @param {string} name
   * @returns {HTMLElement[]}
   */
  #savedRow(name) {
    /** @type {(doomed: string | null, focusKey: string) => void} */
    const ask = (doomed, focusKey) => {
      this.#doomed = doomed;
      this.#showRows(`${focusKey} ${name}`);
    };
    if (name !== this.#doomed) {
      const look = { text: "Delete", key: name, className: "ask", label: `Delete ${name}` };
      return [...this.#row(name), rowButton(look, () => ask(name, "keep"))];
    }
    return [
      create("span", `Delete ${name}?`, "name"),
      rowButton({ text: "Delete", key: name, className: "delete", label: `Delete ${name} for good` }, () => this.#delete(name)),
      rowButton({ text: "Keep", key: name, className: "keep", label: `Keep ${name}` }, () => ask(null, "ask")),
    ];
  }
}

/**
 * @param {string} name
 * @param {string} other
 * @returns {boolean}
 */
function isSame(name, other) {
  return name.trim().toLowerCase() === other.trim().toLowerCase();
}
