"""Clips as the engine hears them: feature frames and the gate's choices on disk, beside their labels."""
import mmap
import os
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .clips import LABELS, Clip, Renderer
from .engine import BELIEFS, FRAME_BYTES, Engine
from .loyalty import with_piano_tilt
from .material.audio import CLIP_HOPS, KEYS, Array
from .material.library import cached
from .material.scene import PIANO
from .model_file import opened
from .places import WORK

Span = tuple[mmap.mmap, int, int]  # a file, and the start and the length of a part of it


@dataclass
class Example:
    sound: int
    voices: int
    weight: float
    is_familiar: bool
    frames: Array  # [hop, byte]
    labels: Array  # [hop, key, kind]
    beliefs: Array  # [hop, key, kind]: the start's, where it is familiar
    spans: tuple[Span, ...] = ()

    def fetch(self) -> None:
        """Starts reading it from the disk, so that the material need not fit in memory."""
        for file, start, length in self.spans:
            file.madvise(mmap.MADV_WILLNEED, start // mmap.PAGESIZE * mmap.PAGESIZE, length)


def extract(engine: Engine, teacher: Callable[[Clip], Array] | None, clips: list[Clip], name: str) -> list[tuple[int, int, float, bool]]:
    with ExitStack() as stack:
        frames, labels, beliefs = (stack.enter_context(open(WORK / f"{name}.{kind}", "wb")) for kind in ("frames", "labels", "beliefs"))
        for clip in clips:
            frames.write(engine.analyse(clip.audio, clip.sound).data)
            labels.write(clip.labels().data)
            if teacher and clip.is_familiar:
                beliefs.write(teacher(clip).data)
            else:
                beliefs.truncate(beliefs.seek(CLIP_HOPS * KEYS * BELIEFS, os.SEEK_CUR))
    return [(clip.sound, clip.voices, clip.weight(), clip.is_familiar and teacher is not None) for clip in clips]


def mapped(name: str, kind: type, *shape: int) -> list[tuple[Array, Span]]:
    with open(WORK / name, "rb") as file:
        contents = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    return [(clip, (contents, i * clip.nbytes, clip.nbytes)) for i, clip in enumerate(np.frombuffer(contents, kind).reshape(-1, *shape))]


def load_shard(renderer: Renderer, engine: Engine, teacher: Callable[[Clip], Array] | None, number: int) -> list[Example]:
    name = f"examples-{renderer.name}-{number}"
    index = cached(name, lambda: extract(engine, teacher, renderer.shard(number), name))
    files = zip(mapped(f"{name}.frames", np.int8, CLIP_HOPS, FRAME_BYTES), mapped(f"{name}.labels", np.uint8, CLIP_HOPS, KEYS, LABELS),
                mapped(f"{name}.beliefs", np.int8, CLIP_HOPS, KEYS, BELIEFS))
    return [Example(sound, voices, weight, is_familiar, frames[0], labels[0], beliefs[0], (frames[1], labels[1], beliefs[1]))
            for (sound, voices, weight, is_familiar), (frames, labels, beliefs) in zip(index, files)]


def load_shards(renderer: Renderer, weights: Path, start: bytes | None, numbers: Iterable[int]) -> list[Example]:
    """`weights` has the gate to listen behind, and the start's network."""
    is_first_release = start is not None and opened(start)[0] == 0

    def beliefs_of(clip: Clip) -> Array:
        beliefs = listener.analyse(clip.audio, clip.sound, voices=clip.voices)
        return with_piano_tilt(beliefs) if is_first_release and clip.sound == PIANO else beliefs

    with Engine("features", weights) as engine, Engine("beliefs", weights, is_first_release) as listener:
        return [example for number in numbers for example in load_shard(renderer, engine, beliefs_of if start else None, number)]
