"""The `wardrota` command, with an engine that raises when it is given one seed."""

import sys

from solvers.engines import auto
from wardrota.cli import main

UNLUCKY = 13
sound_search = auto.search


def search(search, options):
    if search.seed == UNLUCKY:
        raise ZeroDivisionError(search.problem.ward.nurses[0].name)
    sound_search(search, options)


if __name__ == "__main__":
    auto.search = search
    sys.exit(main())
