"""Make or upgrade the database's tables, and print the first account's link if none exists."""

import argparse

from wardrota.cli import web
from wardrota.cli.startup import migrate, using_database


def add_arguments(parser: argparse.ArgumentParser) -> None:
    web.add_port(parser)


def run(args: argparse.Namespace) -> int:
    with using_database():
        migrate()
        print("The database is up to date.", *first_account_lines(args.port), sep="\n")
    return 0


def first_account_lines(port: int) -> list[str]:
    from wards.accounts import first_account_path

    if (path := first_account_path()) is None:
        return []
    invitation = "Create the first account with this link. It works once, for a day:"
    return [invitation, f"  {web.site_address(port)}{path}"]
