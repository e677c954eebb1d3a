"""What every named rule has: a strength, a scope, a sentence, and a way to lower itself."""

from collections.abc import Collection, Iterable, Iterator
from functools import cache
from string import Formatter
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, SerializerFunctionWrapHandler, model_serializer, model_validator

from solvers.document.fields import Date, Frozen, Id, Name, Weight, require_order
from solvers.primitives import Cell, Count, Cover, Finding, Pair
from solvers.rules import blanks

if TYPE_CHECKING:
    from solvers.document.ward import WardDocument
    from solvers.lowering.scope import Scope

Strength = Literal["must", "important", "nice"]
STRENGTH_WEIGHTS = {"important": 30, "nice": 5}

Lowered = Iterable[Cell | Count | Pair]


class Rule(Frozen):
    """A rule for the whole ward, unless it names a contract or a nurse."""

    # `{name}` is a blank. `{name:one|many}` is the word that agrees with the number in it.
    template: ClassVar[str]
    topic: ClassVar[str]
    default_objective: ClassVar[str] = "patterns"

    kind: str
    id: Annotated[Name, Field(max_length=64)] = ""
    weight: Strength | Weight = Field("must", description="A word, or an exact weight.")
    contract: Id | None = None
    nurse: Id | None = None
    first_day: Date | None = None
    last_day: Date | None = None
    objective: Id | None = Field(None, description="Gathers rules into an objective of their own.")

    def lower(self, scope: "Scope") -> Lowered:
        """The primitives that hold this rule for one nurse."""
        return ()

    def lower_cover(self, cover: Cover, ward: "WardDocument", skill: str | None) -> Cover | None:
        """A further line of cover that goes with a line of demand, if the rule adds one."""
        return None

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        """What a nurse who breaks it does, such as "works 7 days in a row"."""
        raise NotImplementedError

    @model_validator(mode="after")
    def _has_one_scope(self) -> Self:
        if self.contract and self.nurse:
            raise ValueError("a rule is for a contract or for a nurse, not both")
        require_order(self.first_day, self.last_day)
        return self

    @model_serializer(mode="wrap")
    def _always_with_its_kind(self, serialise: SerializerFunctionWrapHandler) -> Any:
        return {"kind": self.kind, **serialise(self)}

    @property
    def cost(self) -> int | None:
        """The weight as a number, or None if the rule is hard."""
        return self.weight if isinstance(self.weight, int) else STRENGTH_WEIGHTS.get(self.weight)

    @classmethod
    @cache
    def blanks(cls) -> dict[str, blanks.Sort]:
        """The sort of each parameter that a sentence can show."""
        marks = ((n, m) for n, field in cls.model_fields.items() for m in field.metadata)
        return {name: mark.sort for name, mark in marks if isinstance(mark, blanks.Blank)}

    def filled(self, name: str, ward: "WardDocument") -> str:
        return blanks.fill(self.blanks()[name], getattr(self, name), ward)

    def sentence(self, ward: "WardDocument") -> str:
        text = ""
        for literal, name, forms, _conversion in Formatter().parse(self.template):
            text += literal
            if name and forms:
                text += forms.split("|")[getattr(self, name) != 1]
            elif name:
                text += self.filled(name, ward)
        return " ".join(text.split())

    def mentions(self) -> Iterator[tuple[str, str, Collection[str | None]]]:
        """Each field that names something, what sort of thing that is, and the ids."""
        yield "contract", "contract", [self.contract]
        yield "nurse", "nurse", [self.nurse]
        for name, sort in self.blanks().items():
            if sort in blanks.NAMES:
                value = getattr(self, name)
                yield name, blanks.NAMES[sort], value if isinstance(value, tuple) else [value]
