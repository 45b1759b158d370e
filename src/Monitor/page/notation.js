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
