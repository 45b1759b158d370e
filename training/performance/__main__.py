"""Prints the figures of docs/controls.md as JSON. It needs FluidSynth and aubio's tools. Build first: dotnet build src/Cli -c Release."""
import json

from . import slurs, synths

for name, row in (slurs.measure() | synths.measure()).items():
    print(json.dumps({name: row}))
