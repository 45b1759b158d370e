"""Renders labelled training audio from recorded notes, soundfonts, real playing and synthesis."""
