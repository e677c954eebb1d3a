"""What is done with a ward, one file for each subject."""

from scheduling.models.bank import BankShift
from scheduling.models.drafts import Draft
from scheduling.models.feeds import CalendarFeed
from scheduling.models.periods import Period
from scheduling.models.rosters import Roster
from scheduling.models.runs import Candidate, Run, Search
from scheduling.models.sheets import Alias, SheetKind, Upload
from scheduling.models.swaps import Swap
from scheduling.models.workers import Worker

__all__ = [
    "Alias",
    "BankShift",
    "CalendarFeed",
    "Candidate",
    "Draft",
    "Period",
    "Roster",
    "Run",
    "Search",
    "SheetKind",
    "Swap",
    "Upload",
    "Worker",
]
