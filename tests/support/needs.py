"""What some tests need from the machine, and the reason for skipping them where it is absent."""

import os
import shutil
from pathlib import Path

import pytest


def program(*names: str, folders=()) -> str:
    """The path of the first of these programs that is installed."""
    path = os.pathsep.join([os.environ.get("PATH", ""), *map(str, folders)])
    for name in names:
        if found := shutil.which(name, path=path):
            return found
    pytest.skip(f"{names[0]} is not installed")


def public_data(path: str) -> Path:
    """A file or folder of the public research data, which is no part of the repository."""
    if not (folder := os.environ.get("WARDROTA_DATA")):
        pytest.skip("WARDROTA_DATA does not name the folder of public wards")
    return Path(folder) / path
