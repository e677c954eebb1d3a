"""Records what this release stores, for later releases to open. Run it once, on releasing:

    python -m tests.releases.record

Never change or remake a folder that an earlier release has recorded.
"""

import gzip
import json
import os
import sqlite3
import tomllib
from contextlib import closing
from pathlib import Path

import django

HERE = Path(__file__).parent


def main():
    project = tomllib.loads((HERE.parents[1] / "pyproject.toml").read_text())["project"]
    folder = HERE / project["version"]
    folder.mkdir()
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    record_database(folder)
    record_document(folder)


def record_database(folder):
    from django.conf import settings
    from django.contrib.auth.hashers import PBKDF2PasswordHasher, make_password
    from django.core.management import call_command
    from django.db import connection
    from django.urls import reverse

    from tests.access.world import World
    from tests.support.factories import PASSWORD
    from wardrota.backups import write_backup

    call_command("migrate", verbosity=0)
    world = World()
    manager = world.users["manager"]
    manager.password = make_password(PASSWORD, hasher=PBKDF2PasswordHasher())  # the product's own
    manager.save()
    with (folder / "backup.gz").open("wb") as file:
        write_backup(file)
    connection.close()
    with closing(sqlite3.connect(settings.DATABASES["default"]["NAME"])) as database:
        database.execute("PRAGMA journal_mode=DELETE")
        (folder / "wardrota.sqlite3.gz").write_bytes(gzip.compress(database.serialize()))
    facts = {
        "token": world.secrets["manager"],
        "account": [manager.email, PASSWORD],
        "roster": world.roster.pk,
        "cells": world.roster.cells,
        "pages": [
            reverse("roster", args=[world.roster.pk]),
            reverse("candidate", args=[world.candidate.pk]),
            reverse("period-requests", args=[world.next_period.pk]),
            reverse("rules", args=[world.ward.pk]),
        ],
    }
    (folder / "database.json").write_text(json.dumps(facts, indent=1) + "\n")


def record_document(folder):
    """A ward with every kind of rule, and a roster's score on it."""
    from solvers import check, lower
    from solvers.rules import RULES
    from tests.support.random_wards import random_ward

    ward = random_ward(1, rules=len(RULES))
    score = check(lower(ward), ward.baseline)
    (folder / "ward.json").write_text(json.dumps(ward.dump()) + "\n")
    (folder / "defaults.json").write_text(json.dumps(document_defaults()) + "\n")
    figures = {"penalty": score.penalty, "objectives": score.objectives, "hard": len(score.hard)}
    (folder / "score.json").write_text(json.dumps(figures, indent=1) + "\n")


def document_defaults():
    """Stored documents and rules leave their defaults out, so no default may ever change."""
    from solvers import WardDocument

    schema = WardDocument.model_json_schema()
    return {
        f"{part}.{name}": field["default"]
        for part, model in {"WardDocument": schema, **schema["$defs"]}.items()
        for name, field in model["properties"].items()
        if "default" in field and not isinstance(field["default"], dict) and name != "version"
    }


if __name__ == "__main__":
    main()
