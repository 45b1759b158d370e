/** @import { Setting } from "./frame.js" */
/** @import { Requests } from "./requests.js" */
/** @import { Widget } from "./widgets.js" */
import { create } from "./dom.js";
import { capitalised, onTyped, setOptions, showValue } from "./fields.js";
import { pitchClass } from "./notation.js";
import { group, textInput } from "./widgets.js";

/** As the program spells them. */
const TONICS = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];
const OWN_NOTES = "own";

/**
 * A tonic and a mode, or a list of notes. The program spells a scale as "chromatic", "A minor" or "C,E,G".
 * @param {Setting} setting
 * @param {Requests} requests
 * @param {string[]} modes
 * @returns {Widget}
 */
export function scaleWidget({ key, label }, requests, modes) {
  const [tonic, mode] = [selectOf("tonic", "Tonic"), selectOf("mode", "Mode")];
  const notes = Object.assign(textInput("The scale's notes"), { id: "own-notes", placeholder: "C,D,E,G,A" });
  setOptions(tonic, TONICS.map((name, place) => [name, pitchClass(place)]));
  /** @type {[string, string][]} */
  const named = modes.map((name, index) => [name, index === 0 ? "All notes" : capitalised(name)]);
  setOptions(mode, [...named, [OWN_NOTES, "Own notes"]]);

  /** Whether the field was asked for since the scale last changed. */
  let wantsOwnNotes = false;
  let inForce = "";
  for (const select of [tonic, mode]) {
    select.addEventListener("change", () => {
      wantsOwnNotes = mode.value === OWN_NOTES;
      if (!wantsOwnNotes) {
        requests.send(key, `${tonic.value} ${mode.value}`);
      }
    });
  }
  onTyped(notes, (text) => requests.send(key, text));

  const row = create("div", "", "fields");
  row.append(tonic, mode, notes);
  const element = group(label, row);
  element.className = "wide";
  return {
    element,
    show(scale) {
      wantsOwnNotes &&= scale === inForce;
      inForce = scale;
      const isOwn = wantsOwnNotes || scale.includes(",") || notes === document.activeElement;
      const [, tonicName, modeName] = /^(\S+) (.+)$/.exec(scale) ?? [scale, tonic.value, scale];
      showValue(tonic, tonicName);
      showValue(mode, isOwn ? OWN_NOTES : modeName);
      showValue(notes, scale === modes[0] ? "" : scale);
      tonic.hidden = isOwn;
      notes.hidden = !isOwn;
    },
  };
}

/**
 * @param {string} id
 * @param {string} label
 * @returns {HTMLSelectElement}
 */
function selectOf(id, label) {
  const select = Object.assign(document.createElement("select"), { id });
  select.setAttribute("aria-label", label);
  return select;
}
