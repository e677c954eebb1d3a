"""Invented wards, for the demo and for benchmarks."""

from solvers.samples.eye_ward import demo_ward

__all__ = ["demo_ward"]
