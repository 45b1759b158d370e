/** @import { Frame, Hello, PatchList } from "./frame.js" */
import { SoundCheckView } from "./check.js";
import { DeviceLists } from "./devices.js";
import { find, setText } from "./dom.js";
import { openFeed } from "./feed.js";
import { showHealth, warningOf } from "./health.js";
import { notify } from "./notice.js";
import { Panel } from "./panel.js";
import { Patches } from "./patches.js";
import { PedalsTab } from "./pedals.js";
import { Rehearsal } from "./rehearsal.js";
import { load, Requests } from "./requests.js";
import { SettingControls } from "./settings.js";
import { SetupTab } from "./setup.js";
import { Stage } from "./stage.js";

// Half the display's usual rate is smooth enough, and leaves the processor to the music.
const MIN_DRAW_INTERVAL_MS = 28;
const RETRY_MS = 1000;

/** @type {Frame | null} */
let unshown = null;
/** The one whose patches were last asked for. @type {number | null} */
let patchRevision = null;
let wasSynthOn = false;
let hasOfferedHelp = false;
let lastDrawMs = 0;

const requests = new Requests();
const settings = new SettingControls(requests);
const setup = new SetupTab(requests);
const check = new SoundCheckView(requests);
const patches = new Patches(requests);
const pedals = new PedalsTab(requests);
const rehearsal = new Rehearsal(requests);
const stage = new Stage();
const devices = new DeviceLists((choices) => {
  setup.list(choices);
  pedals.listPorts(choices);
});
const panel = new Panel(() => {
  devices.refresh();
  patchRevision = null;
});

document.querySelectorAll(".panic").forEach((button) => button.addEventListener("click", () => requests.sendAtOnce("panic")));
find("#synth").addEventListener("click", () => requests.send("synth", wasSynthOn ? "off" : "on"));
find("#dropouts").addEventListener("click", () => requests.send("clear-dropouts"));

/**
 * @param {Hello} hello
 * @returns {void}
 */
function onHello(hello) {
  patchRevision = null;
  settings.greet(hello);
  pedals.greet(hello.schema);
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
 * @param {number} revision
 * @returns {Promise<void>}
 */
async function loadPatches(revision) {
  patchRevision = revision;
  /** @type {PatchList | null} */
  const list = await load("patches.json");
  if (!list) {
    setTimeout(() => (patchRevision = null), RETRY_MS);
  } else if (revision === patchRevision) {
    patches.list(list);
    pedals.list(list);
  }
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
  if (frame.patch.revision !== patchRevision) {
    loadPatches(frame.patch.revision);
  }
  check.show(frame.check);
  pedals.show(frame);
  if (stage.isOpen) {
    stage.show(frame, (name) => patches.titleOf(name));
    return;
  }
  showHealth(frame);
  settings.show(frame);
  setup.show(frame);
  devices.show(frame);
  patches.show(frame.patch);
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
  if (!stage.isOpen) {
    rehearsal.draw();
  }
  if (unshown) {
    show(unshown);
    unshown = null;
  }
}

openFeed(onHello, onFrame, onLost);
requestAnimationFrame(draw);
