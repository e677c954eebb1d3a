"""Print a link at which someone chooses a new password."""

import argparse

from solvers.errors import InputError
from wardrota.cli import web
from wardrota.cli.startup import using_database


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("email", help="the address that she signs in with")
    web.add_port(parser)


def run(args: argparse.Namespace) -> int:
    with using_database():
        from wards.accounts import password_path
        from wards.models import User

        email = User.objects.normalize_email(args.email)
        user = User.objects.filter(email=email, is_active=True).first()
        if user is None:
            raise InputError(email, "no active account has this address")
        print(web.site_address(args.port) + password_path(user))
    return 0
