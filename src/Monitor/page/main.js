/** @import { Frame, Hello } from "./frame.js" */
import { Controls } from "./controls.js";
import { find, setText } from "./dom.js";
import { openFeed } from "./feed.js";
import { capitalised } from "./fields.js";
import { showHealth, warningOf } from "./health.js";
import { Panel } from "./panel.js";
import { Rehearsal } from "./rehearsal.js";
import { Requests } from "./requests.js";

// Half the display's usual rate is smooth enough, and leaves the processor to the music.
const MIN_DRAW_INTERVAL_MS = 28;
const NOTICE_SHOWN_MS = 4000;

/** @type {Frame | null} */
let unshown = null;
let notice = { text: "", untilMs: 0 };
let wasSynthOn = false;
let lastDrawMs = 0;

const requests = new Requests(showNotice);
const controls = new Controls(requests);
const panel = new Panel(requests);
const rehearsal = new Rehearsal(requests);

/**
 * @param {string} text
 * @returns {void}
 */
function showNotice(text) {
  notice = { text: capitalised(text), untilMs: performance.now() + NOTICE_SHOWN_MS };
}

/**
 * @param {Hello} hello
 * @returns {void}
 */
function onHello(hello) {
  controls.listPresets(hello.presets);
  panel.greet(hello);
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
  controls.disable();
  setText(find("#warning"), "rtpitch has stopped or is out of reach. Reconnecting…");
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
    document.body.classList.remove("offline");
    if (unshown.settings.synth && !wasSynthOn && unshown.routing.channels.length > 0) {
      showNotice("With a microphone, wear headphones, or the synth will feed back");
    }
    wasSynthOn = unshown.settings.synth;
    setText(find("#warning"), nowMs < notice.untilMs ? notice.text : warningOf(unshown));
    showHealth(unshown);
    rehearsal.show(unshown);
    controls.show(unshown.settings);
    panel.show(unshown);
    unshown = null;
  }
}

openFeed(onHello, onFrame, onLost);
requestAnimationFrame(draw);
