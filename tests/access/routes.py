"""How a row of the table of URLs is written, and who is let in under each rule."""

from dataclasses import dataclass, field
from functools import cache, reduce
from urllib.parse import urlencode

from django.urls import URLResolver, get_resolver, reverse

# Each rule lists whom it lets in, the most trusted last. The "outsider" manages another ward.
MANAGER = ("manager",)
SENIOR = ("senior", *MANAGER)
MEMBER = ("colleague", "nurse", *SENIOR)
SIGNED_IN = ("outsider", *MEMBER)
ANYONE = ("stranger", *SIGNED_IN)
LINK_HOLDER = ANYONE  # the secret is in the URL, and a wrong one gets 404
NURSES = ("colleague", "nurse")  # members who are on the roster
HERSELF = ("nurse",)  # the row belongs to one nurse
HER_COLLEAGUE = ("colleague",)
OPERATOR = ()


@dataclass(frozen=True)
class Route:
    name: str
    read: tuple[str, ...]  # who may GET it
    write: tuple[str, ...] | None = None  # who may use other methods, if that differs
    delete: tuple[str, ...] | None = None  # who may DELETE it, if that differs again
    args: dict[str, str] = field(default_factory=dict)  # parameter -> attribute of the World
    query: dict[str, str] = field(default_factory=dict)  # the same, for the query string
    data: dict[str, str] = field(default_factory=dict)  # the same, for a form that is posted
    names_the_ward: bool = False  # to people outside it, on purpose

    def allowed(self, method):
        if method == "DELETE" and self.delete is not None:
            return self.delete
        return self.read if method == "GET" or self.write is None else self.write

    def url(self, world):
        names = parameters()[self.name]
        sources = {name: self.args.get(name, name.removesuffix("_id")) for name in names}
        query = urlencode(_look_up(world, self.query))
        return reverse(self.name, kwargs=_look_up(world, sources)) + (query and f"?{query}")

    def body(self, world):
        return urlencode(_look_up(world, self.data))

    def __str__(self):
        return "-".join([self.name, *self.args.values(), *self.query.values()])


def _look_up(world, sources):
    """A row stands for its id, and a source that begins with "=" for the rest of itself."""

    def value(source):
        if source.startswith("="):
            return source[1:]
        found = reduce(getattr, source.split("."), world)
        return getattr(found, "pk", found)

    return {name: value(source) for name, source in sources.items()}


def patterns(resolver=None, above=()):
    """Each URL's name (or its pattern, if it has none) and parameters. The admin counts as one."""
    for entry in (resolver or get_resolver()).url_patterns:
        names = (*above, *entry.pattern.regex.groupindex)
        if not isinstance(entry, URLResolver):
            yield entry.name or str(entry.pattern), names
        elif entry.namespace == "admin":
            yield "admin:index", ()
        else:
            yield from patterns(entry, names)


@cache
def parameters():
    return dict(patterns())
