"""Imports a sheet, given as bytes or as lines with bars between the cells."""

from scheduling.sheets.importing import SheetImport
from tests.support.sheets import csv_file


def job(elm, kind, file, answers=None, period=None):
    content = csv_file(file) if isinstance(file, str) else file
    return SheetImport(elm.ward, kind, content, period, answers or {})


def imported(elm, kind, file, answers=None, period=None):
    outcome = job(elm, kind, file, answers, period).save(elm.manager)
    assert (outcome.reading.faults, list(outcome.reading.questions)) == ([], [])
    assert outcome.saved
    return outcome


def faults(outcome):
    return [str(fault) for fault in outcome.reading.faults_in_order]
