import gzip
import io
import json
import os
import stat
from contextlib import redirect_stdout

import pytest
from django.apps import apps

from solvers import InputError
from tests.access.world import World
from tests.support.factories import small_ward
from wardrota.backups import TRANSIENT, restore_backup, write_backup
from wardrota.cli import main
from wards.models import Nurse, Ward

pytestmark = pytest.mark.django_db(transaction=True)


def contents():
    models = apps.get_models(include_auto_created=True)
    kept = [model for model in models if model._meta.label_lower not in TRANSIENT]
    return {model: list(model._base_manager.order_by("pk").values()) for model in kept}


def backup():
    write_backup(file := io.BytesIO())
    return file.getvalue()


def test_every_row_comes_back_as_it_was_and_new_rows_can_follow(tmp_path, capsys):
    World()
    before, path = contents(), tmp_path / "wards.gz"
    assert main(["backup", str(path)]) == 0
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    Nurse.objects.update(name="Overwritten")

    assert main(["backup", str(path)]) == 2
    assert main(["restore", str(path)]) == 2
    refusals = capsys.readouterr().err
    assert "already exists" in refusals
    assert "give --replace" in refusals

    assert main(["restore", str(path), "--replace"]) == 0
    assert contents() == before
    assert Ward.objects.create(name="New").pk > max(row["id"] for row in before[Ward])


def test_a_damaged_backup_changes_nothing():
    small_ward()
    good = backup()
    Nurse.objects.update(name="Since the backup")
    before = contents()
    for damaged in (b"", b"name,ward", gzip.compress(b"[]"), good[: len(good) // 2], good[:-4]):
        with pytest.raises(InputError, match="not a Wardrota backup, or it is damaged"):
            restore_backup(io.BytesIO(damaged), "file", replace=True)
    assert contents() == before


def test_a_backup_from_a_newer_release_is_refused():
    header, rest = gzip.decompress(backup()).split(b"\n", 1)
    newer = json.loads(header)
    newer["migrations"].append(["wards", "9999_future"])
    file = io.BytesIO(gzip.compress(json.dumps(newer).encode() + b"\n" + rest))
    with pytest.raises(InputError, match="wards/9999_future: this migration is from a newer"):
        restore_backup(file, "file")


def test_a_backup_is_not_written_to_a_terminal(capsys):
    screen, terminal = os.openpty()
    with os.fdopen(screen), os.fdopen(terminal, "w") as output, redirect_stdout(output):
        assert main(["backup", "-"]) == 2
    assert "it is a terminal" in capsys.readouterr().err
