/** @import { Frame, Hello } from "./frame.js" */

// Frames come 25 times a second, so this much quiet is a connection that died unannounced, as when a tablet leaves the network.
const SILENCE_MS = 5000;

/**
 * Follows the program's feed for as long as the page is in view, through restarts and lost connections.
 * Each connection begins with a hello and the last 20 seconds of frames.
 * @param {(hello: Hello) => void} onHello
 * @param {(frame: Frame) => void} onFrame
 * @param {() => void} onLost
 * @returns {void}
 */
export function openFeed(onHello, onFrame, onLost) {
  /** @type {EventSource | null} */
  let source = null;
  let lastHeardMs = 0;

  // A hidden tab lets go, since a browser allows only six connections to one server.
  /** @returns {void} */
  function connect() {
    source?.close();
    lastHeardMs = performance.now();
    source = document.hidden ? null : new EventSource("feed");
    source?.addEventListener("hello", (event) => onHello(JSON.parse(event.data)));
    source?.addEventListener("error", onLost);
    source?.addEventListener("message", (event) => {
      lastHeardMs = performance.now();
      onFrame(JSON.parse(event.data));
    });
  }

  document.addEventListener("visibilitychange", connect);
  setInterval(() => {
    if (source && performance.now() - lastHeardMs > SILENCE_MS) {
      onLost();
      connect();
    }
  }, 1000);
  connect();
}
