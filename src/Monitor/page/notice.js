import { find, setText } from "./dom.js";
import { capitalised } from "./fields.js";

const SHOWN_MS = 3000;
const SHOWN_MS_PER_LETTER = 50;

let timer = 0;

/**
 * Says for a moment what came of something that the user did. Lasting trouble is the warning's, in health.js.
 * @param {string} text
 * @param {"done" | "refused"} [outcome]
 * @returns {void}
 */
export function notify(text, outcome = "done") {
  const notice = find("#notice");
  notice.className = outcome;
  setText(notice, capitalised(text));
  clearTimeout(timer);
  timer = setTimeout(() => setText(notice, ""), SHOWN_MS + SHOWN_MS_PER_LETTER * text.length);
}
