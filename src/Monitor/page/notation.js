const PITCH_CLASSES = ["C", "C♯", "D", "E♭", "E", "F", "F♯", "G", "A♭", "A", "B♭", "B"];

/**
 * @param {number} key
 * @returns {string}
 */
export function pitchClass(key) {
  return PITCH_CLASSES[((key % 12) + 12) % 12];
}

/**
 * @param {number} key
 * @returns {number}
 */
export function octave(key) {
  return Math.floor(key / 12) - 1;
}

/**
 * @param {number} key
 * @returns {string}
 */
export function noteName(key) {
  return pitchClass(key) + octave(key);
}

/**
 * @param {number} key
 * @returns {boolean}
 */
export function isBlackKey(key) {
  return pitchClass(key).length > 1;
}

/**
 * A whole number with its sign, and none on zero.
 * @param {number} value
 * @returns {string}
 */
export function signed(value) {
  const whole = Math.round(value);
  return whole === 0 ? "0" : `${whole > 0 ? "+" : "−"}${Math.abs(whole)}`;
}

/**
 * @param {number | null} value
 * @returns {string}
 */
export function cents(value) {
  return value === null ? "–" : `${signed(value)}¢`;
}

/**
 * Minutes and seconds, with the hours where there are any.
 * @param {number} seconds
 * @returns {string}
 */
export function clock(seconds) {
  const [hours, minutes, rest] = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map(Math.floor);
  return `${hours ? `${hours}:${String(minutes).padStart(2, "0")}` : minutes}:${String(rest).padStart(2, "0")}`;
}

/**
 * A built-in name such as double-bass as a title; any other is the user's own spelling.
 * @param {string} name
 * @returns {string}
 */
export function titleOf(name) {
  return name.replace(/^[a-z]+(-[a-z]+)?$/, (word) => word[0].toUpperCase() + word.slice(1).replace("-", " "));
}
