"""Clips as the engine hears them: feature frames on disk beside their labels."""
from dataclasses import dataclass

import numpy as np

from .clips import Clip, Renderer
from .engine import FRAME_BYTES, Engine
from .material.audio import CLIP_HOPS, Array
from .material.library import cached
from .places import WORK


@dataclass
class Example:
    scene: str
    sound: int
    voices: int
    frames: Array  # [hop, byte]
    labels: Array  # [hop, key, kind]
    active: Array | None = None  # [hop, key]: what the gate lets through


def extract(clips: list[Clip], name: str) -> list[tuple[str, int, int]]:
    with Engine("features") as engine, open(WORK / f"{name}.frames", "wb") as frames, open(WORK / f"{name}.labels", "wb") as labels:
        for clip in clips:
            frames.write(engine.analyse(clip.audio, clip.sound).data)
            labels.write(clip.labels().data)
    return [(clip.scene, clip.sound, clip.voices) for clip in clips]


def load_shard(renderer: Renderer, number: int) -> list[Example]:
    name = f"examples-{renderer.seed}-{number}"
    index = cached(name, lambda: extract(renderer.shard(number), name))
    frames = np.asarray(np.memmap(WORK / f"{name}.frames", np.int8, "r")).reshape(len(index), CLIP_HOPS, FRAME_BYTES)
    labels = np.asarray(np.memmap(WORK / f"{name}.labels", np.uint8, "r")).reshape(len(index), CLIP_HOPS, -1, 3)
    return [Example(scene, sound, voices, frames[i], labels[i]) for i, (scene, sound, voices) in enumerate(index)]
