"""Measures what a synth makes of the messages that the port gets."""
