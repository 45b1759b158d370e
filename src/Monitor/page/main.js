/** @import { Frame, Hello } from "./frame.js" */
import { SoundCheckView } from "./check.js";
import { DeviceLists } from "./devices.js";
import { find, findAs, setText } from "./dom.js";
import { openFeed } from "./feed.js";
import { showHealth, warningOf } from "./health.js";
import { notify } from "./notice.js";
import { Panel } from "./panel.js";
import { capitalised, setOptions, showValue } from "./fields.js";
import { SavedTab } from "./saved.js";
import { Rehearsal } from "./rehearsal.js";
import { Requests } from "./requests.js";
import { SettingControls } from "./settings.js";
import { SetupTab } from "./setup.js";

// Half the display's usual rate is smooth enough, and leaves the processor to the music.
const MIN_DRAW_INTERVAL_MS = 28;

/** @type {Frame | null} */
let unshown = null;
let wasSynthOn = false;
let hasOfferedHelp = false;
let lastDrawMs = 0;

const requests = new Requests();
const settings = new SettingControls(requests);
const setup = new SetupTab(requests);
const check = new SoundCheckView(requests);
const saved = new SavedTab(requests, () => devices.refresh());
const preset = findAs("#patch", HTMLSelectElement);
preset.addEventListener("change", () => requests.send("preset", preset.value));
const rehearsal = new Rehearsal(requests);
const devices = new DeviceLists((choices) => {
  setup.list(choices);
  saved.list(choices);
});
const panel = new Panel(() => {
  devices.refresh();
});

document.querySelectorAll(".panic").forEach((button) => button.addEventListener("click", () => requests.sendAtOnce("panic")));
find("#synth").addEventListener("click", () => requests.send("synth", wasSynthOn ? "off" : "on"));
find("#dropouts").addEventListener("click", () => requests.send("clear-dropouts"));

/**
 * @param {Hello} hello
 * @returns {void}
 */
function onHello(hello) {
  settings.greet(hello);
  setOptions(preset, hello.presets.map((name) => [name, capitalised(name)]));
  rehearsal.greet(hello);
}

/**
 * @param {Frame} frame
 * @returns {void}
 */
function onFrame(frame) {
  rehearsal.add(frame);
  unshown = frame;
}

/** @returns {void} */
function onLost() {
  unshown = null;
  document.body.classList.add("offline");
  setText(find("#warning"), "rtpitch has stopped or is out of reach. Reconnecting…");
}

/**
 * @param {Frame} frame
 * @returns {void}
 */
function offerHelp({ settings: { synth }, routing, health }) {
  if (synth && !wasSynthOn && routing.channels.length > 0) {
    notify("With a microphone, wear headphones, or the synth will feed back", "refused");
  }
  wasSynthOn = synth;
  if (health.inputState === "missing" && !hasOfferedHelp) {
    hasOfferedHelp = true;
    panel.open("setup");
  }
}

/**
 * @param {Frame} frame
 * @returns {void}
 */
function show(frame) {
  document.body.classList.remove("offline");
  setText(find("#warning"), warningOf(frame));
  offerHelp(frame);
  check.show(frame.check);
  showHealth(frame);
  settings.show(frame);
  setup.show(frame);
  devices.show(frame);
  showValue(preset, frame.settings.preset);
  rehearsal.show(frame);
}

/**
 * @param {number} nowMs
 * @returns {void}
 */
function draw(nowMs) {
  requestAnimationFrame(draw);
  if (nowMs - lastDrawMs < MIN_DRAW_INTERVAL_MS) {
    return;
  }
  lastDrawMs = nowMs;
  rehearsal.draw();
  if (unshown) {
    show(unshown);
    unshown = null;
  }
}

openFeed(onHello, onFrame, onLost);
requestAnimationFrame(draw);
