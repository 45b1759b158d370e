/** @import { Hello, Recording } from "./frame.js" */
/** @import { Requests } from "./requests.js" */
import { find, findAs, setText } from "./dom.js";
import { clock } from "./notation.js";
import { notify } from "./notice.js";

/** Sends a recording that is dropped or chosen, and shows how far it has got. */
export class Upload {
  #maxBytes = Infinity;
  /** @type {File | null} */
  #file = null;
  /** Only an XMLHttpRequest tells of an upload's progress. @type {XMLHttpRequest | null} */
  #sending = null;
  /** @type {Recording | null} */
  #recording = null;
  #sentShare = 0;
  #onBegun;

  /**
   * @param {Requests} requests
   * @param {() => void} onBegun
   */
  constructor(requests, onBegun) {
    this.#onBegun = onBegun;
    const input = findAs("#open-recording input", HTMLInputElement);
    input.addEventListener("change", () => {
      this.#send(input.files?.[0]);
      input.value = "";
    });
    for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
      document.addEventListener(type, (event) => {
        if (event.dataTransfer?.types.includes("Files")) {
          event.preventDefault();
          document.body.classList.toggle("dropping", type === "dragover");
          this.#send(type === "drop" ? event.dataTransfer.files[0] : null);
        }
      });
    }
    find("#analyse-again").addEventListener("click", () => this.#send(this.#file));
    find("#close-recording").addEventListener("click", () => (this.#sending ? this.#sending.abort() : requests.send("close-recording")));
  }

  /**
   * @param {Hello} hello
   * @returns {void}
   */
  greet(hello) {
    this.#maxBytes = hello.maxRecordingBytes;
  }

  /**
   * @param {Recording | null} recording
   * @returns {void}
   */
  show(recording) {
    this.#recording = recording;
    const shown = this.#sending ? { name: this.#file?.name ?? "", progress: this.#sentShare, done: false } : recording;
    find("#recording").hidden = !shown;
    if (shown) {
      const progress = findAs("#recording progress", HTMLProgressElement);
      progress.hidden = shown.done;
      progress.value = shown.progress ?? 0;
      find("#analyse-again").hidden = !shown.done || shown.name !== this.#file?.name;
      setText(find("#recording bdi"), shown.name);
      const outcome = recording?.problem ?? clock(recording?.seconds ?? 0);
      setText(find("#recording span"), this.#sending ? "Sending" : shown.done ? outcome : "Listening");
      setText(find("#close-recording"), shown.done ? "Close" : "Cancel");
    }
  }

  /**
   * @param {File | null | undefined} file
   * @returns {void}
   */
  #send(file) {
    if (file && file.size > this.#maxBytes) {
      notify(`The page takes ${this.#maxBytes / 1e9} GB at most; “rtpitch transcribe --report” takes any size`, "refused");
    } else if (file) {
      this.#sending?.abort();
      const request = new XMLHttpRequest();
      [this.#file, this.#sending, this.#sentShare] = [file, request, 0];
      request.upload.addEventListener("progress", ({ loaded, total }) => (this.#sentShare = loaded / (total || 1)));
      request.addEventListener("load", () => request.status >= 400 && notify(`Cannot open ${request.responseText}`, "refused"));
      request.addEventListener("error", () => notify("That file could not be read, or did not reach rtpitch", "refused"));
      request.addEventListener("loadend", () => {
        this.#sending = null;
        this.show(this.#recording);
      });
      request.open("POST", `recording?${new URLSearchParams({ name: file.name })}`);
      request.send(file);
      this.#onBegun();
    }
  }
}
