"""Measures the report of a rehearsal on mixtures of real players: `./rigs.sh rehearsal`."""
