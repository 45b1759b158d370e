/** @import { Frame, Moment, Span } from "./frame.js" */
/** @import { Requests } from "./requests.js" */
import { find, findAs, isShown, setText } from "./dom.js";
import { onButtons, setOptions, showValue } from "./fields.js";
import { clock } from "./notation.js";
import { fetchOrSay, Loop } from "./rehearsal-listen.js";
import { PastNotes } from "./rehearsal-notes.js";
import { TimelinePicture } from "./rehearsal-picture.js";
import { ReportView } from "./rehearsal-report.js";
import { Timeline } from "./rehearsal-timeline.js";

const POLL_MS = 400;

/** While notes come, the report is worked out afresh no more often than this, and for no more than this share of the time. */
const REPORT_MS = 3000;
const REPORT_SHARE = 0.1;

/** A moment is heard with what leads up to it. */
const LEAD_IN_SECONDS = 2;
const LEAD_OUT_SECONDS = 1;

/** A look back on this run, or on a recording while one is open: its notes, its sound and its report. */
export class Review {
  /** @type {Frame | null} */
  #frame = null;
  /** The recording's number, or 0 for this run. */
  #number = 0;
  #wasDone = false;
  #notes = new PastNotes("live");
  #timeline = new Timeline(() => this.#play());
  #report = new ReportView((moment) => this.#hear(moment));
  #loop = new Loop();
  #picture;
  #sound = findAs("#sound", HTMLSelectElement);
  #scope = findAs("#scope", HTMLSelectElement);
  #judges = [...find("#review").querySelectorAll("select")].filter((select) => select.name);
  #reported = { question: "", version: -1, dueMs: 0 };

  /**
   * @param {Requests} requests
   * @param {(stream: number) => string} colourOf
   */
  constructor(requests, colourOf) {
    this.#picture = new TimelinePicture(findAs("#timeline", HTMLCanvasElement), colourOf);
    this.#judges.forEach((select) => select.addEventListener("change", () => requests.send(select.name, select.value)));
    this.#sound.addEventListener("change", () => this.#loop.isOn && this.#play());
    find("#listen").addEventListener("click", () => (this.#loop.isOn ? this.stop() : this.#play()));
    onButtons(find("#downloads"), (name) => this.#download(name));
    this.#poll();
  }

  /** @returns {string} */
  get #take() {
    return this.#number ? "recording" : "live";
  }

  /**
   * The monitor may be a new one, which counts its notes afresh.
   * @returns {void}
   */
  greet() {
    this.#notes = new PastNotes(this.#take);
    this.#reported.question = "";
  }

  /** @returns {void} */
  stop() {
    this.#loop.stop();
  }

  /**
   * @param {Frame} frame
   * @returns {void}
   */
  show(frame) {
    const { recording } = (this.#frame = frame);
    this.#timeline.end = recording?.seconds ?? frame.seconds;
    if ((recording?.number ?? 0) !== this.#number) {
      [this.#number, this.#wasDone, this.#scope.value] = [recording?.number ?? 0, false, ""];
      this.#timeline.reset();
      this.stop();
      this.greet();
    }
    if (recording && !this.#wasDone) {
      this.#wasDone = recording.done;
      this.#timeline.showAll();
    }
    this.#judges.forEach((select) => showValue(select, select.name === "against" ? frame.settings.against : frame.settings.intonation));
  }

  /** @returns {void} */
  draw() {
    const { view, selection } = this.#timeline;
    const shiftKeys = -12 * Math.log2((this.#frame?.settings.tuning ?? 440) / 440);
    this.#picture.draw({ notes: this.#notes, view, selection, moments: this.#report.moments, playhead: this.#loop.seconds, shiftKeys });
    this.#timeline.showControls();
    setText(find("#listen"), this.#loop.isOn ? "Stop" : "Play");
    const players = this.#report.players.map(([stream, name]) => option(stream, `${name}’s notes`));
    setOptions(this.#sound, [["audio", "The recording"], ["0", "All the notes"], ...players]);
    setOptions(this.#scope, this.#scopes());
  }

  /**
   * What a report can be on. Each value is a query; the one chosen stays among them.
   * @returns {[value: string, label: string][]}
   */
  #scopes() {
    const restarts = this.#number ? [0] : this.#frame?.restarts ?? [0];
    const { selection } = this.#timeline;
    const spans = restarts.slice(1).map((to, index) => ({ from: restarts[index], to })).reverse();
    const options = [
      option("", restarts.length > 1 ? `Since ${clock(restarts[restarts.length - 1])}` : "Everything"),
      ...(selection ? [option(queryOf(selection), `Selected: ${clock(selection.from)}–${clock(selection.to)}`)] : []),
      ...spans.map((span) => option(queryOf(span), `Earlier: ${clock(span.from)}–${clock(span.to)}`)),
      ...(restarts.length > 1 ? [option("from=0", "All by these players")] : []),
    ];
    const { value, selectedOptions: [chosen] } = this.#scope;
    return options.some(([known]) => known === value) ? options : [...options, option(value, chosen.text.replace("Selected", "Span"))];
  }

  /** @returns {Promise<void>} */
  async #poll() {
    if (isShown(find("#review")) && !document.hidden) {
      await this.#notes.update();
      await this.#updateReport();
    }
    setTimeout(() => this.#poll(), POLL_MS);
  }

  /**
   * A new question is answered at once. New notes wait while a loop plays, so that the list stays under the hand.
   * @returns {Promise<void>}
   */
  async #updateReport() {
    const { settings, restarts, recording } = this.#frame ?? {};
    const question = JSON.stringify([this.#number, this.#scope.value, settings, restarts, recording?.done]);
    const [{ version }, last, startMs] = [this.#notes, this.#reported, performance.now()];
    if (question !== last.question || (version !== last.version && startMs >= last.dueMs && !this.#loop.isOn)) {
      const html = await fetch(this.#address("report.html")).then((response) => (response.ok ? response.text() : "")).catch(() => "");
      if (html) {
        this.#report.show(html);
        this.#reported = { question, version, dueMs: startMs + Math.max(REPORT_MS, (performance.now() - startMs) / REPORT_SHARE) };
      }
    }
  }

  /**
   * @param {string} name
   * @param {string} [query]
   * @returns {string}
   */
  #address(name, query = this.#scope.value || `from=${(this.#number ? 0 : this.#frame?.restarts.at(-1)) ?? 0}`) {
    return `${name}?take=${this.#take}&${query}`;
  }

  /**
   * @param {Moment} moment
   * @returns {void}
   */
  #hear({ from, to }) {
    this.#timeline.reveal({ from: Math.max(0, from - LEAD_IN_SECONDS), to: Math.min(this.#timeline.end, to + LEAD_OUT_SECONDS) });
    this.#play();
  }

  /** @returns {void} */
  #play() {
    const { view, selection, end } = this.#timeline;
    const sound = this.#sound.value;
    this.#loop.play(selection ?? { from: view.from, to: Math.min(view.to, end) }, (span) =>
      sound === "audio" ? this.#address("audio.wav", queryOf(span)) : this.#address("notes.wav", `${queryOf(span)}&stream=${sound}`));
  }

  /**
   * The report is the one that is shown, so it can still be had once the program has gone.
   * @param {string} name
   * @returns {Promise<void>}
   */
  async #download(name) {
    const shown = name === "report.html" ? this.#report.html : "";
    const file = shown ? new Blob([shown], { type: "text/html" }) : await (await fetchOrSay(this.#address(name)))?.blob();
    if (file) {
      const link = Object.assign(document.createElement("a"), { download: `rtpitch-${name}`, href: URL.createObjectURL(file) });
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    }
  }
}

/**
 * @param {Span} span
 * @returns {string}
 */
function queryOf({ from, to }) {
  return `from=${from.toFixed(3)}&to=${to.toFixed(3)}`;
}

/**
 * @param {string} value
 * @param {string} label
 * @returns {[value: string, label: string]}
 */
function option(value, label) {
  return [value, label];
}
