"""What some tests need from the machine, and the reason for skipping them where it is absent."""

import os
import shutil

import pytest


def program(*names: str, folders=()) -> str:
    """The path of the first of these programs that is installed."""
    path = os.pathsep.join([os.environ.get("PATH", ""), *map(str, folders)])
    for name in names:
        if found := shutil.which(name, path=path):
            return found
    pytest.skip(f"{names[0]} is not installed")
