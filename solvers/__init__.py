"""Rostering as a plain library, with no Django in it. These names are its public surface."""

from solvers.checker import Score, Violation, check
from solvers.document.ward import WardDocument
from solvers.errors import InputError
from solvers.lowering import lower
from solvers.problem import Problem

__all__ = ["InputError", "Problem", "Score", "Violation", "WardDocument", "check", "lower"]
