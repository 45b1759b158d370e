/** @import { Choices } from "./frame.js" */
/** @import { Requests } from "./requests.js" */
import { create, find, findAs } from "./dom.js";
import { showProblem } from "./fields.js";

/** Settings under names. The program keeps them, so every page and --settings see the same. */
export class SavedTab {
  #requests;
  #reload;

  /**
   * @param {Requests} requests
   * @param {() => void} reload Fetches the names again.
   */
  constructor(requests, reload) {
    this.#requests = requests;
    this.#reload = reload;
    const name = findAs("#save-name", HTMLInputElement);
    const save = /** @returns {Promise<void>} */ () => requests.send("save", name.value).then(reload);
    find("#save").addEventListener("click", save);
    name.addEventListener("keydown", (event) => event.key === "Enter" && save());
  }

  /**
   * @param {Choices} choices
   * @returns {void}
   */
  list({ saved, savedProblem }) {
    showProblem("#saved-problem", savedProblem);
    find("#saved").replaceChildren(...saved.map((name) => this.#row(name)));
  }

  /**
   * @param {string} name
   * @returns {HTMLElement}
   */
  #row(name) {
    const [row, recall, forget] = [create("li"), create("button", "Recall", "recall"), create("button", "Delete", "forget")];
    recall.addEventListener("click", () => this.#requests.send("recall", name));

    // A dialog would stop the page, so a second tap confirms.
    forget.addEventListener("click", () => {
      if (forget.textContent === "Delete") {
        forget.textContent = "Sure?";
      } else {
        this.#requests.send("forget", name).then(this.#reload);
      }
    });
    row.append(create("bdi", name, "name"), recall, forget);
    return row;
  }
}
