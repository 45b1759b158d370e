/** @import { Choices, Frame } from "./frame.js" */
/** @import { Requests } from "./requests.js" */
import { find, findAs, setText } from "./dom.js";
import { showChoice, showProblem } from "./fields.js";

/** @type {[string, string][]} */
const BUFFERS = [32, 64, 128, 256, 512, 1024, 2048].map((frames) => [String(frames), `${frames} frames`]);

/** Offered where a driver tells its channels only once it is open. */
const UNKNOWN_CHANNELS = 16;

/** @type {(id: string) => HTMLSelectElement} */
const select = (id) => findAs(`#${id}`, HTMLSelectElement);

/** The input and the MIDI port. */
export class SetupTab {
  /** @type {Pick<Choices, "inputs" | "ownPort" | "ports">} */
  #choices = { inputs: [], ownPort: "Its own", ports: [] };

  /** @param {Requests} requests */
  constructor(requests) {
    for (const field of ["device", "channel", "buffer", "midi-port"].map(select)) {
      field.addEventListener("change", () => requests.send(field.name, field.value));
    }
  }

  /**
   * @param {Choices} choices
   * @returns {void}
   */
  list(choices) {
    this.#choices = choices;
  }

  /**
   * @param {Frame} frame
   * @returns {void}
   */
  show({ health, routing }) {
    const { inputs, ownPort, ports } = this.#choices;
    const channels = inputs.find((input) => input.title === health.input)?.channels || UNKNOWN_CHANNELS;
    showChoice(select("device"), inputs.map(({ title }) => [title, title]), health.input);
    showChoice(select("channel"), channelRuns(channels, routing.channels.length), routing.channels.join(",") || "–");
    select("device").disabled = select("channel").disabled = routing.channels.length === 0;
    showChoice(select("buffer"), [["auto", "Automatic"], ...BUFFERS], String(routing.buffer ?? "auto"));
    showProblem("#input-problem", health.inputProblem);
    const delay = health.inputDelayMs === null ? "" : `${health.bufferFrames} frames: a delay of ${health.inputDelayMs.toFixed(1)} ms.`;
    setText(find("#input-delay"), delay);

    /** @type {[string, string][]} */
    const existing = ports.map((title) => [title, title]);
    showChoice(select("midi-port"), [["own", ownPort], ...existing, ["none", "None"]], routing.port);
    showProblem("#port-problem", health.portProblem);
    showProblem("#synth-problem", health.soundProblem);
  }
}

/**
 * A run keeps its number of inputs, so each option is that many neighbouring channels.
 * @param {number} channels
 * @param {number} inputs
 * @returns {[string, string][]}
 */
function channelRuns(channels, inputs) {
  return Array.from({ length: inputs > 0 ? Math.max(0, channels - inputs + 1) : 0 }, (_, first) => {
    const run = Array.from({ length: inputs }, (__, i) => first + i + 1).join(",");
    return [run, run];
  });
}
