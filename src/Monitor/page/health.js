/** @import { Frame, LinkState } from "./frame.js" */
import { find, meterShare, setAttribute, setMeter, setText } from "./dom.js";
import { capitalised } from "./fields.js";

const SLOW_LATENCY_MS = 20;
const HEAVY_LOAD = 0.7;
const COMPACT = new Intl.NumberFormat("en", { notation: "compact" });

/**
 * @param {Frame} frame
 * @returns {void}
 */
export function showHealth(frame) {
  const { health, settings: { gate, synth } } = frame;
  showLink("#input", health.ended ? `Ended: ${health.input}` : health.input, health.ended ? "none" : health.inputState);
  showLink("#port", health.port ?? "None", health.portState);
  showLevel(find("#level"), frame);
  find("#gate-mark").hidden = gate === "off";
  find("#gate-mark").style.left = `${100 * meterShare(gate === "off" ? 0 : gate)}%`;
  setAttribute(find("#synth"), "aria-pressed", synth);
  showFigure("#frames", String(health.bufferFrames ?? "–"), false);
  showFigure("#delay", `${health.latencyMs.toFixed(health.latencyMs < 10 ? 1 : 0)} ms`, health.latencyMs > SLOW_LATENCY_MS);
  showFigure("#load", `${Math.round(100 * health.load)} %`, health.overloaded || health.load > HEAVY_LOAD);
  const dropped = health.droppedSamples > 0 ? ` + ${COMPACT.format(health.droppedSamples)}` : "";
  setAttribute(find("#dropouts"), "title", `${health.xruns} xruns and ${health.droppedSamples} dropped samples. Click to count from zero.`);
  showFigure("#dropouts", health.xruns + dropped, health.xruns + health.droppedSamples > 0);
}

/**
 * @param {HTMLElement} level
 * @param {Frame} frame
 * @returns {void}
 */
export function showLevel(level, { health, settings: { gate } }) {
  setMeter(level, health.levelDb);
  level.classList.toggle("alarm", health.clipping);
  level.classList.toggle("gated", gate !== "off" && health.levelDb < gate);
}

/**
 * The one thing that most needs putting right, or nothing.
 * @param {Frame} frame
 * @returns {string}
 */
export function warningOf({ health, settings }) {
  /** @type {[boolean, string][]} */
  const warnings = [
    [health.ended, ""],
    [health.inputState === "missing", capitalised(health.inputProblem ?? "opening the input…")],
    [health.inputState === "lost", capitalised(health.inputProblem ?? "the input is gone. Reconnecting…")],
    [health.portState === "lost", "The MIDI port is gone. Reconnecting…"],
    [health.inputState === "stalled", "No audio is arriving"],
    [health.portState === "stalled", "The MIDI port is not taking notes"],
    [health.controlState === "lost", "The pedalboard is gone. Reconnecting…"],
    [health.overloaded, "The computer cannot keep up"],
    [health.clipping, "Clipping: turn the input down"],
    [settings.synth && health.soundProblem !== null, `The synth cannot be heard: ${health.soundProblem}`],
    [!settings.synth && health.portProblem !== null, "No MIDI port: choose one under Settings, or turn on the synth"],
    [health.noSignal, "No signal: check the cable and the gain"],
  ];
  return warnings.find(([applies]) => applies)?.[1] ?? "";
}

/**
 * @param {string} selector
 * @param {string} name
 * @param {LinkState} state
 * @returns {void}
 */
function showLink(selector, name, state) {
  const link = find(selector);
  link.dataset.state = state;
  link.title = `${name}: ${state}`;
  setText(find(".value", link), name);
}

/**
 * @param {string} selector
 * @param {string} text
 * @param {boolean} isAlarming
 * @returns {void}
 */
function showFigure(selector, text, isAlarming) {
  find(selector).classList.toggle("alarm", isAlarming);
  setText(find(`${selector} .value`), text);
}
