import { notify } from "./notice.js";

const PATIENCE_MS = 10_000;

/** Sends controls one at a time, so that they take effect in order. Each gives whether it was taken; a refusal is shown. */
export class Requests {
  /** @type {{ control: string, value: string | number }[]} */
  #waiting = [];
  #queue = Promise.resolve(true);

  /**
   * @param {string} control
   * @param {string | number} [value]
   * @returns {Promise<boolean>}
   */
  send(control, value = "") {
    const request = { control, value };
    this.#waiting.push(request);
    this.#queue = this.#queue.then(() => {
      this.#waiting.shift();
      return this.sendAtOnce(request.control, request.value);
    });
    return this.#queue;
  }

  /**
   * For a slider under a finger: only its latest value waits.
   * @param {string} control
   * @param {string} value
   * @returns {Promise<boolean>}
   */
  slide(control, value) {
    const last = this.#waiting.at(-1);
    if (last?.control !== control) {
      return this.send(control, value);
    }
    last.value = value;
    return this.#queue;
  }

  /**
   * It goes ahead of those that wait.
   * @param {string} control
   * @param {string | number} [value]
   * @returns {Promise<boolean>}
   */
  async sendAtOnce(control, value = "") {
    const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify({ control, value }) };
    const refusal = await fetch("control", { ...request, signal: AbortSignal.timeout(PATIENCE_MS) })
      .then((response) => (response.ok ? null : response.text()))
      .catch(() => "That did not reach rtpitch");
    if (refusal !== null) {
      notify(refusal, "refused");
    }
    return refusal === null;
  }
}

/**
 * One of the program's JSON documents, or null while it is out of reach.
 * @param {string} name
 * @returns {Promise<any>}
 */
export function load(name) {
  return fetch(name, { signal: AbortSignal.timeout(PATIENCE_MS) })
    .then((response) => (response.ok ? response.json() : null))
    .catch(() => null);
}
