// The form that downloads the MIDI file with the choices of the flags. Its fields are named as those are.
import { find, findAs, setText } from "./dom.js";

const form = findAs("#download-tab form", HTMLFormElement);
const outcome = find("output", form);

/**
 * Saves the file, and gives what the program says of it: its notes and tempo, or what is wrong with a choice.
 * @returns {Promise<string>}
 */
async function download() {
  const query = new URLSearchParams([...new FormData(form)].map(([name, value]) => [name, String(value)]));
  const response = await fetch(`recent.mid?${query}`);
  if (!response.ok) {
    return response.text();
  }
  const link = Object.assign(document.createElement("a"), { download: "rtpitch-recent.mid" });
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  return response.headers.get("Rtpitch-Summary") ?? "";
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  setText(outcome, await download().catch(() => "That did not reach rtpitch"));
});
