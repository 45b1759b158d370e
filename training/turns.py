"""Which of the awake keys the network looks at in a hop. Fused/KeyTurns.cs explains the rule, and is its twin."""
import numba
import numpy as np

from .engine import ASLEEP, GATE_LOGITS, GATE_STEPS, GATE_STIRS
from .material.audio import KEYS, Array

MOST_REST_HOPS, LEAST_TURNS, TURNS_AT_ONCE = 2, 4, 2
SURELY_NO_ONSET, SURELY_SILENT, SURELY_SOUNDING = np.log([0.02 / 0.98, 0.03 / 0.97, 0.9 / 0.1])  # the network's log-odds
MOST_RISE_LOGITS, MOST_FALL_LOGITS, STIR_LEAN_LOGITS = 1.5, 2, 0.5
WAS_AWAKE, RESTED_HOPS, LAST_LOGIT, LAST_SOUNDING, LAST_ANSWERS = range(TURN_STATE := 5)
SLEEPS, RESTS, LOOKS, WAKES = range(4)  # what a key does in a hop; one that wakes looks with an empty memory


@numba.njit(fastmath=True, cache=True)
def need_of(state: Array, logit: float, stir: float) -> float:
    sounds = state[LAST_SOUNDING] > SURELY_SOUNDING
    if not state[WAS_AWAKE] or state[LAST_ANSWERS] > SURELY_NO_ONSET or not (sounds or state[LAST_SOUNDING] < SURELY_SILENT):
        return 1.0
    change = logit - state[LAST_LOGIT]
    surprise = -change / MOST_FALL_LOGITS if sounds else change / MOST_RISE_LOGITS
    return float(max(surprise, 1 + (stir + (STIR_LEAN_LOGITS if sounds else -STIR_LEAN_LOGITS)) / 2, state[RESTED_HOPS] / MOST_REST_HOPS))


@numba.njit(fastmath=True, cache=True)
def choose(frame: Array, states: Array, doings: Array) -> None:
    """Fills in what each of one stream's keys does, and moves their states on."""
    needs, awake, count = np.full(KEYS, -1e9), 0, 0
    for key in range(KEYS):
        if frame[GATE_LOGITS + key] != ASLEEP:
            needs[key] = need_of(states[key], frame[GATE_LOGITS + key] / GATE_STEPS, frame[GATE_STIRS + key] / GATE_STEPS)
            awake, count = awake + 1, count + (needs[key] >= 1)
    while count < awake and (count < LEAST_TURNS or count % TURNS_AT_ONCE):
        needs[np.argmax(np.where(needs < 1, needs, -1e9))] = 1
        count += 1
    for key in range(KEYS):
        state = states[key]
        doings[key] = SLEEPS if frame[GATE_LOGITS + key] == ASLEEP else RESTS if needs[key] < 1 else LOOKS if state[WAS_AWAKE] else WAKES
        state[WAS_AWAKE], state[RESTED_HOPS] = doings[key] != SLEEPS, state[RESTED_HOPS] + 1
        if doings[key] >= LOOKS:
            state[RESTED_HOPS], state[LAST_LOGIT] = 0, frame[GATE_LOGITS + key] / GATE_STEPS
