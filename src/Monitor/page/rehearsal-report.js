/** @import { Moment } from "./frame.js" */
import { create, find, setAttribute } from "./dom.js";

/** Shows the article of the report's HTML file, in which the program has made every name text, and makes its moments buttons. */
export class ReportView {
  /** The whole file, for a download when the program has gone. */
  html = "";
  /** @type {Moment[]} */
  moments = [];
  #box = find("#report");

  /** @param {(moment: Moment) => void} onMoment */
  constructor(onMoment) {
    this.#box.addEventListener("click", ({ target }) => {
      const row = target instanceof Element ? target.closest("tr[data-from]") : null;
      if (row instanceof HTMLElement) {
        this.#rows().forEach((other) => setAttribute(find("button", other), "aria-current", other === row));
        onMoment(momentOf(row));
      }
    });
  }

  /** @returns {[stream: string, name: string][]} */
  get players() {
    return [...this.#box.querySelectorAll("[data-part]")]
      .map((part) => [part.getAttribute("data-part") ?? "", find("bdi", part).textContent ?? ""]);
  }

  /**
   * @param {string} html
   * @returns {void}
   */
  show(html) {
    if (html === this.html) {
      return;
    }
    const focused = this.#rows().findIndex((row) => row.contains(document.activeElement));
    this.html = html;
    // The head's style would be refused, as is anything inline; the page has that sheet as report.css.
    this.#box.replaceChildren(find("article", new DOMParser().parseFromString(html.slice(html.indexOf("<body>")), "text/html")));
    this.moments = this.#rows().map(momentOf);
    this.#rows().forEach((row, index) => {
      const button = create("button", String(index + 1));
      button.ariaLabel = `Hear moment ${index + 1}`;
      find("td", row).replaceChildren(button);
      if (index === focused) {
        button.focus({ preventScroll: true });
      }
    });
  }

  /** @returns {HTMLElement[]} */
  #rows() {
    return [...this.#box.querySelectorAll("tr")].filter((row) => row.dataset.from);
  }
}

/**
 * @param {HTMLElement} row
 * @returns {Moment}
 */
function momentOf({ dataset: { from, to, key } }) {
  return { from: Number(from), to: Number(to), key: Number(key) };
}
