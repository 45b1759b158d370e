"""The families of sounds that each have a network of their own, and what each learns from. Fused/Ears.cs chooses among them."""
from dataclasses import dataclass

from .material.scene import BASS, GENERAL, PIANO, PLUCKED, SPEECH, SUSTAINED, VOICE, Scene

# These scenes choose their instruments by the preset, so an ear draws them until one is its own.
BY_PRESET = {"lone", "held", "swell", "slides", "drone", "talk", "synthesiser"}


@dataclass(frozen=True)
class Ear:
    name: str
    sound: int
    shards: int
    steps: int
    loyalty: float  # on familiar music, the share of the loss that is the start's beliefs
    start_share: float  # of the weights that ship: it takes back drift that the material cannot show, and little that was learned
    shares: dict[str, float]  # of each scene
    is_alone: bool = False  # it is told that there is one voice

    def file(self) -> str:
        return f"ear-{self.name}.bin"

    def is_kept(self) -> bool:
        """Its start's weights and thresholds ship as they are."""
        return self.start_share == 1

    def takes(self, name: str, scene: Scene) -> bool:
        if name not in BY_PRESET or (self.sound == GENERAL and not scene.needs_preset):
            return True
        if self.name == "ensemble":
            return scene.sound in (SUSTAINED, VOICE, GENERAL)
        return scene.sound == self.sound and (scene.voices == 1 or not self.is_alone)

    def told(self, scene: Scene, knows_voices: bool) -> tuple[int, int]:
        """The kind of sound and the number of voices that the engine is given with that scene."""
        if self.name == "ensemble":
            return SPEECH if scene.sound == SPEECH else SUSTAINED, scene.voices * (scene.voices > 1 and knows_voices)
        return self.sound, 1 if self.is_alone else scene.voices * (knows_voices and self.sound == GENERAL and scene.voices > 1)


EARS = {ear.name: ear for ear in (
    Ear("general", GENERAL, 4, 1600, 0.92, 0.2, {
        "chamber": 20, "piano": 8, "real-ensemble": 9, "real-solo": 4, "consort": 5, "runs": 2, "solo": 2, "singer": 2, "real-singer": 1,
        "acoustic": 4, "electric": 3, "bass": 2, "real-piano": 1, "real-strums": 1, "speech": 1, "chords": 4, "synthesiser": 4,
        "nobody": 6, "lone": 12, "held": 13, "swell": 1.5}),
    Ear("ensemble", SUSTAINED, 4, 1200, 0.8, 1, {
        "real-ensemble": 30, "real-duet": 8, "real-remix": 4, "real-solo": 4, "consort": 22, "choir": 4, "runs": 4, "speech": 6,
        "chords": 3, "synthesiser": 2, "nobody": 2, "lone": 5, "held": 3, "swell": 1.5}),
    Ear("solo", SUSTAINED, 4, 1800, 0.92, 0.2, {
        "real-solo": 28, "solo": 10, "runs": 20, "flute": 8, "singer": 2, "synthesiser": 3, "nobody": 2, "lone": 6, "held": 9,
        "swell": 1.5, "slides": 4, "drone": 9}, is_alone=True),
    Ear("voice", VOICE, 3, 1200, 0.97, 0.6, {
        "singer": 45, "real-singer": 25, "real-solo": 4, "solo": 3, "soliloquy": 3, "synthesiser": 2, "nobody": 3, "lone": 5, "swell": 1,
        "slides": 5, "drone": 4}, is_alone=True),
    Ear("guitar", PLUCKED, 5, 2200, 0.6, 0, {
        "acoustic": 27, "electric": 23, "fuzz": 10, "power-chords": 2, "real-strums": 4, "real-electric": 4, "bass": 2, "chords": 1,
        "synthesiser": 6, "nobody": 2, "talk": 5, "lone": 7, "held": 11, "slides": 3}),
    Ear("bass", BASS, 4, 1600, 0.7, 0.25, {"bass": 55, "electric": 7, "acoustic": 6, "synthesiser": 5, "nobody": 3, "talk": 4, "lone": 14}),
    Ear("piano", PIANO, 4, 1400, 0.8, 0, {
        "piano": 70, "real-piano": 4, "chords": 2, "synthesiser": 2, "nobody": 2, "talk": 5, "lone": 6, "held": 7}),
)}
