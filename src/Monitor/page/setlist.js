/** @import { Requests } from "./requests.js" */
import { create, find, setText } from "./dom.js";
import { notify } from "./notice.js";
import { markCurrent, rowButton, setRows } from "./rows.js";

/** @type {Record<string, string>} */
const CONTROL_OF_KEY = { PageDown: "next-patch", PageUp: "previous-patch" };

/** The order in which pedals and keys go through the patches. */
export class SetList {
  #list = find("#setlist");
  /** @type {string[]} */
  #names = [];
  /** Changes that the program has not answered yet. Until it has, its list is older than this one. */
  #unanswered = 0;
  #requests;
  #titleOf;

  /**
   * @param {Requests} requests
   * @param {(name: string) => string} titleOf
   */
  constructor(requests, titleOf) {
    this.#requests = requests;
    this.#titleOf = titleOf;
    for (const control of Object.values(CONTROL_OF_KEY)) {
      find(`#${control}`).addEventListener("click", () => requests.send(control));
    }

    // A page-turner's pedal must not move the slider that was touched last, nor run through the list while a foot rests on it.
    document.addEventListener("keydown", (event) => {
      const control = CONTROL_OF_KEY[event.key];
      if (control && !(event.ctrlKey || event.altKey || event.metaKey || event.shiftKey)) {
        event.preventDefault();
        if (!event.repeat) {
          requests.send(control);
        }
      }
    }, true);
  }

  /**
   * @param {string[]} names
   * @returns {void}
   */
  list(names) {
    if (this.#unanswered === 0) {
      this.#showRows(names);
    }
  }

  /**
   * @param {number | null} current
   * @returns {void}
   */
  show(current) {
    markCurrent(this.#list, (_, index) => index === current);
  }

  /**
   * @param {string} name
   * @returns {Promise<void>}
   */
  async add(name) {
    const names = [...this.#names, name];

    // The list grows above the buttons that add to it, and they should stay under the finger.
    const topPx = find("#saved").getBoundingClientRect().top;
    const arranged = this.#arrange(names);
    find("#patches-tab").scrollBy(0, find("#saved").getBoundingClientRect().top - topPx);
    if (await arranged) {
      notify(`${this.#titleOf(name)} is number ${names.length} of the set list`);
    }
  }

  /**
   * @param {string[]} names
   * @param {string} [focusKey]
   * @returns {Promise<boolean>}
   */
  async #arrange(names, focusKey) {
    const before = this.#names;
    this.#showRows(names, focusKey);
    this.#unanswered++;
    const isTaken = await this.#requests.send("setlist", JSON.stringify(names));
    this.#unanswered--;
    if (!isTaken) {
      this.list(before);
    }
    return isTaken;
  }

  /**
   * @param {string[]} names
   * @param {string} [focusKey]
   * @returns {void}
   */
  #showRows(names, focusKey) {
    this.#names = names;
    setText(find("#setlist-hint"), names.length > 0
      ? "Page Down and Page Up step through it, and a program change recalls that number."
      : "Add patches from below. Until then, Page Down, Page Up and program changes go through the built-in ones, and then yours.");
    setRows(this.#list, names.map((_, index) => this.#row(index)), focusKey);
  }

  /**
   * @param {number} index
   * @returns {HTMLElement[]}
   */
  #row(index) {
    const [key, title] = [String(index), this.#titleOf(this.#names[index])];
    const others = /** @returns {string[]} */ () => this.#names.filter((_, other) => other !== index);

    /** @type {(text: string, way: string, to: number) => HTMLElement} */
    const mover = (text, way, to) => rowButton({ text, key, className: way, label: `Move ${title} ${way}` }, to in this.#names
      ? () => this.#arrange([...others().slice(0, to), this.#names[index], ...others().slice(to)], `${way} ${to}`)
      : null);
    return [
      create("span", String(index + 1), "place"),
      rowButton({ text: title, key, className: "name" }, () => this.#requests.send("patch-at", index)),
      mover("↑", "up", index - 1),
      mover("↓", "down", index + 1),
      rowButton({ text: "×", key, className: "remove", label: `Take ${title} off the set list` }, () => this.#arrange(others())),
    ];
  }
}
