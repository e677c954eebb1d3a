"""Score a roster, and say which rules it breaks."""

import argparse

from solvers import check, lower, read_roster, read_ward
from solvers.errors import InputError
from wardrota.cli.files import STANDARD_INPUT, reading


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a ward, in any format that Wardrota reads")
    parser.add_argument("roster", metavar="ROSTER.json", help='{"nurse id": ["E", null, ...]}')
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(args: argparse.Namespace) -> int:
    from wardrota.cli import reports

    if args.file == args.roster == STANDARD_INPUT:
        raise InputError("standard input", "it can stand for the ward or the roster, not both")
    with reading(args.file) as data:
        problem = lower(read_ward(data))
    with reading(args.roster) as data:
        roster = read_roster(data)
        score = check(problem, roster)
    if args.json:
        violations = [reports.violation_json(violation) for violation in score.violations]
        reports.print_json(reports.score_json(score) | {"violations": violations})
    else:
        reports.print_score(problem, roster, score)
    return 0
