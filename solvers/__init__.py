"""Rostering as a plain library, with no Django in it. These names are its public surface."""

from solvers.checker import Score, Violation, check
from solvers.document.ward import WardDocument
from solvers.errors import InputError
from solvers.formats import read_roster, read_ward
from solvers.lowering import lower
from solvers.precheck import Concern, precheck
from solvers.problem import Problem
from solvers.result import Candidate, Result, Stop
from solvers.solving import solve, warm_up

__all__ = [
    "Candidate",
    "Concern",
    "InputError",
    "Problem",
    "Result",
    "Score",
    "Stop",
    "Violation",
    "WardDocument",
    "check",
    "lower",
    "precheck",
    "read_roster",
    "read_ward",
    "solve",
    "warm_up",
]
