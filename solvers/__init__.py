"""Rostering as a plain library, with no Django in it."""
