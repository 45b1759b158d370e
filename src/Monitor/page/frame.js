// What the program sends. Times are seconds of input audio; pitches are fractional MIDI keys, tuned and transposed.

/**
 * The first event of a feed.
 * @typedef {object} Hello
 * @property {string[]} presets
 * @property {string[]} colours One for each stream in turn.
 */

/**
 * The present state, and what has happened since the last frame.
 * @typedef {object} Frame
 * @property {number} seconds
 * @property {Settings} settings
 * @property {number[]} muted Streams.
 * @property {Health} health
 * @property {Spectrum[]} spectra
 * @property {Note[]} notes Those that sound, and those that have just ended or settled.
 * @property {[id: number, seconds: number, pitch: number][]} points
 * @property {Player[]} players
 * @property {Tuning} tuning
 */

/**
 * @typedef {object} Settings
 * @property {string} preset
 * @property {number} sensitivity
 * @property {string} latency
 * @property {number} voices
 * @property {number} transpose
 * @property {boolean} autoTuning
 */

/**
 * @typedef {object} Health
 * @property {number} levelDb
 * @property {boolean} clipping
 * @property {boolean} noSignal
 * @property {number} latencyMs
 * @property {number} load
 * @property {boolean} overloaded
 * @property {number} droppedSamples
 * @property {number} xruns
 * @property {string} input
 * @property {LinkState} inputState
 * @property {string | null} port
 * @property {LinkState} portState
 */

/** @typedef {"none" | "connected" | "stalled" | "lost"} LinkState */

/**
 * @typedef {object} Spectrum
 * @property {number} seconds
 * @property {string} levels Base64 of a byte for each third of a semitone, in half decibels above -120 dB. Bin 1 is A0.
 */

/** @typedef {{ id: number, key: number, stream: number, onset: number, offset: number | null }} Note */

/**
 * @typedef {object} Player
 * @property {number} stream
 * @property {string | null} instrument
 * @property {number | null} averageCents
 * @property {{ pitch: number, levelDb: number }[]} sounding
 */

/** @typedef {{ referenceHz: number, playedHz: number | null, driftCents: number | null }} Tuning */

export {};
