"""Measures the manual's figures and rewrites its tables."""
