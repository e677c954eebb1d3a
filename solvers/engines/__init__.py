"""The table of engines. Reading it loads no compiled code.

An engine is a module with `search(search, options)`, which fills the search's archive.
"""

from collections.abc import Mapping
from typing import NamedTuple

from pydantic import ValidationError

from solvers.document.fields import Frozen
from solvers.document.validation import faults_of
from solvers.errors import Fault, InputError
from solvers.words import _


class Engine(NamedTuple):
    title: str
    summary: str
    module: str
    options: type[Frozen] = Frozen

    def read_options(self, given: Mapping[str, object]) -> Frozen:
        try:
            return self.options.model_validate(given)
        except ValidationError as error:
            faults = (Fault(f"option {f.place}".strip(), f.cause) for f in faults_of(error))
            raise InputError.of(faults) from None


ENGINES = {
    "auto": Engine(
        _("Automatic"),
        _("Annealing and column generation over several weightings. The best choice for a ward."),
        "solvers.engines.auto",
    ),
}


def engine_named(name: str) -> Engine:
    if name not in ENGINES:
        raise InputError("engine", f"there is no engine {name!r}; choose from {', '.join(ENGINES)}")
    return ENGINES[name]
