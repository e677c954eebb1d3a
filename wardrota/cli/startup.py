"""What the subcommands that need the database do first."""

import os


def start_django() -> None:
    import django

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "wardrota.settings")
    django.setup()


def migrate() -> None:
    """Make the database's tables, or bring them up to this release."""
    from django.core.management import call_command

    call_command("migrate", interactive=False, verbosity=0)
