/** @import { SoundCheck } from "./frame.js" */
/** @import { Requests } from "./requests.js" */
import { create, find, isShown, setHidden, setText } from "./dom.js";
import { notify } from "./notice.js";

/** The sound check. It will change the gate and the velocities, so every page shows it for as long as it runs, whatever else is open. */
export class SoundCheckView {
  #isRunning = false;
  #shownFindings = "[]";

  /** @param {Requests} requests */
  constructor(requests) {
    find("#sound-check").addEventListener("click", () => requests.send("sound-check", this.#isRunning ? "cancel" : "start"));
    find("#checking button").addEventListener("click", () => requests.send("sound-check", "cancel"));
  }

  /**
   * @param {SoundCheck} check
   * @returns {void}
   */
  show({ prompt, findings }) {
    const hasEnded = this.#isRunning && prompt === null;
    this.#isRunning = prompt !== null;
    setText(find("#sound-check"), this.#isRunning ? "Cancel" : "Start");
    setHidden(find("#checking"), !this.#isRunning, "#open-panel");
    setText(find("#check-prompt"), this.#isRunning ? `${prompt}…` : "");
    if (JSON.stringify(findings) !== this.#shownFindings) {
      this.#shownFindings = JSON.stringify(findings);
      find("#findings").replaceChildren(
        ...findings.flatMap(({ topic, text, problem }) => [create("dt", topic, problem ? "bad" : ""), create("dd", text)]));
    }
    if (hasEnded && findings.length > 0) {
      reveal(findings.some(({ problem }) => problem));
    }
  }
}

/**
 * @param {boolean} hasProblem
 * @returns {void}
 */
function reveal(hasProblem) {
  if (isShown(find("#findings"))) {
    find("#findings").scrollIntoView({ block: "nearest" });
  } else {
    notify(`The sound check ${hasProblem ? "found a problem" : "is done"}: see Settings, Setup`, hasProblem ? "refused" : "done");
  }
}
