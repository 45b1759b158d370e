// What the program sends. Times are seconds of input audio; pitches are fractional MIDI keys, tuned and transposed.

/**
 * The first event of a feed.
 * @typedef {object} Hello
 * @property {Setting[]} schema
 * @property {string[]} colours One for each stream in turn.
 * @property {string[]} scales Modes, "chromatic" first.
 * @property {WrittenPitch[]} written
 * @property {string[]} instruments Built in and learned.
 * @property {Record<string, string[]>} lineUps The ready ones.
 * @property {number} maxRecordingBytes
 * @property {boolean} hasLastReport
 */

/**
 * The present state, and what has happened since the last frame.
 * @typedef {object} Frame
 * @property {number} seconds
 * @property {Settings} settings
 * @property {Patch} patch
 * @property {Pedals} pedals
 * @property {number[]} muted Streams.
 * @property {Health} health
 * @property {Routing} routing
 * @property {SoundCheck} check
 * @property {Spectrum[]} spectra
 * @property {Note[]} notes Those that sound, and those that have just ended or settled.
 * @property {[id: number, seconds: number, pitch: number][]} points
 * @property {Player[]} players
 * @property {Tuning} tuning
 * @property {LineUp} lineUp
 * @property {boolean} keepsAudio
 * @property {number[]} restarts When the report began afresh, oldest first.
 * @property {Recording | null} recording
 */

/**
 * A row of the program's table of settings. Its key is also its control.
 * @typedef {object} Setting
 * @property {string} key
 * @property {string} label
 * @property {string} help
 * @property {string} group
 * @property {"choice" | "whole" | "number" | "text"} kind
 * @property {string[]} options A choice's.
 * @property {string} values In brief, or an example.
 * @property {number} least
 * @property {number} most
 * @property {number} decimals
 * @property {string} unit
 * @property {boolean} prominent
 * @property {boolean} endsNotes
 */

/**
 * Every setting by its key, as in a config. These are the ones that the page knows by name.
 * @typedef {object} Settings
 * @property {number} transpose
 * @property {number} tuning
 * @property {boolean} autoTuning
 * @property {string} intonation
 * @property {string} against
 * @property {number | "off"} gate
 * @property {boolean} synth
 */

/**
 * The patch last recalled or saved.
 * @typedef {object} Patch
 * @property {string} name
 * @property {boolean} edited Whether a setting has changed since.
 * @property {number | null} index Its place in the set list, from 0.
 * @property {string | null} next
 * @property {number} revision It changes whenever patches.json does.
 */

/**
 * @typedef {object} Pedals
 * @property {string | null} learning The action or setting that the next controller to move is taken for.
 * @property {boolean} sustain
 * @property {boolean} freeze
 * @property {boolean} muted Every player at once.
 */

/**
 * patches.json.
 * @typedef {object} PatchList
 * @property {string[]} presets
 * @property {string[]} saved
 * @property {string[]} setlist
 * @property {Learned[]} learned
 * @property {string | null} problem
 */

/** @typedef {{ target: string, controller: number }} Learned */

/**
 * What was asked for; the health says what came of it.
 * @typedef {object} Routing
 * @property {number[]} channels None for a recording or a pipe.
 * @property {number | null} buffer
 * @property {string} port "own", "none" or a port's title.
 * @property {string} control "none", or the pedalboard's port.
 */

/**
 * @typedef {object} SoundCheck
 * @property {string | null} prompt Null unless one is under way.
 * @property {{ topic: string, text: string, problem: boolean }[]} findings Of the last.
 */

/**
 * choices.json.
 * @typedef {object} Choices
 * @property {{ title: string, channels: number }[]} inputs With 0 channels where that is not known.
 * @property {string} ownPort What to call the program's own port.
 * @property {string[]} ports
 * @property {string[]} controlPorts
 */

/** @typedef {{ voices: number, instruments: string[], names: string[], written: string[] }} LineUp */

/**
 * One that was dropped on the page.
 * @typedef {object} Recording
 * @property {number} number Another for each.
 * @property {string} name
 * @property {number} seconds Heard so far.
 * @property {number | null} progress From 0 to 1, if its length is known.
 * @property {boolean} done
 * @property {string | null} problem Why it could not be read to its end.
 */

/** @typedef {{ from: number, to: number }} Span */

/** @typedef {Span & { key: number }} Moment */

/** @typedef {[onset: number, end: number, pitch: number, stream: number]} PastNote Of notes.json: as heard, with A4 at 440 Hz. */

/** @typedef {{ name: string, label: string, semitones: number }} WrittenPitch */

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
 * @property {string | null} inputProblem Why it cannot be opened, and what to do; likewise for the port and the synth's output.
 * @property {string | null} portProblem
 * @property {string | null} soundProblem
 * @property {LinkState} controlState The pedalboard's.
 * @property {string | null} controlProblem
 * @property {boolean} ended Whether the recording is over.
 * @property {number | null} bufferFrames
 * @property {number | null} inputDelayMs
 */

/** @typedef {"none" | "connected" | "stalled" | "lost" | "missing"} LinkState */

/**
 * @typedef {object} Spectrum
 * @property {number} seconds
 * @property {string} levels Base64 of a byte for each third of a semitone, in half decibels above -120 dB. Bin 1 is A0.
 */

/** @typedef {{ id: number, key: number, stream: number, onset: number, offset: number | null }} Note */

/**
 * @typedef {object} Player
 * @property {number} stream
 * @property {string} name
 * @property {string | null} instrument
 * @property {WrittenPitch} written
 * @property {number | null} averageCents
 * @property {{ pitch: number, levelDb: number }[]} sounding
 */

/** @typedef {{ referenceHz: number, playedHz: number | null, driftCents: number | null }} Tuning */

export {};
