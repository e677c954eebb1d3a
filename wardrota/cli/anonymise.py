"""Forget who a former nurse was, and keep her shifts in the old rosters."""

import argparse

from solvers.errors import InputError
from wardrota.cli.startup import using_database


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("ward", type=int, metavar="WARD", help="the number in the ward's address")
    parser.add_argument("nurse", metavar="NURSE", help="her id or her full name")
    parser.add_argument("--yes", action="store_true", help="do it; it cannot be undone")


def run(args: argparse.Namespace) -> int:
    place = f"ward {args.ward}, nurse {args.nurse!r}"
    with using_database():
        from django.core.exceptions import ValidationError

        from scheduling.anonymising import anonymise, check_has_left
        from wards.models import Nurse

        staff = Nurse.objects.filter(ward__pk=args.ward)
        found = list(staff.filter(key=args.nurse) or staff.filter(name__iexact=args.nurse))
        if len(found) != 1:
            ids = ", ".join(nurse.key for nurse in found)
            raise InputError(
                place, f"give one of the ids {ids}" if ids else "there is no such nurse"
            )
        [nurse] = found
        try:
            check_has_left(nurse)
            if args.yes:
                print(f"She is now {anonymise(nurse)}.")
            else:
                print(f"{nurse} left {nurse.ward} on {nurse.last_day}. Add --yes to anonymise her.")
        except ValidationError as error:
            raise InputError(place, " ".join(error.messages)) from None
    return 0
