"""How a row of the table of URLs is written, and who is let in under each rule."""

from dataclasses import dataclass, field
from functools import reduce
from urllib.parse import urlencode

from django.urls import URLResolver, get_resolver, reverse

# Each rule lists whom it lets in, the most trusted last. The "outsider" manages another ward.
MANAGER = ("manager",)
SENIOR = ("senior", *MANAGER)
MEMBER = ("colleague", "nurse", *SENIOR)
SIGNED_IN = ("outsider", *MEMBER)
ANYONE = ("stranger", *SIGNED_IN)
LINK_HOLDER = ANYONE  # the secret is in the URL, and a wrong one gets 404
HERSELF = ("nurse",)  # the row belongs to one nurse
HER_COLLEAGUE = ("colleague",)
OPERATOR = ()


@dataclass(frozen=True)
class Route:
    name: str
    read: tuple[str, ...]  # who may GET it
    write: tuple[str, ...] | None = None  # who may use other methods, if that differs
    args: dict[str, str] = field(default_factory=dict)  # parameter -> attribute of the World
    query: dict[str, str] = field(default_factory=dict)  # the same, for the query string
    names_the_ward: bool = False  # to people outside it, on purpose

    def allowed(self, method):
        return self.read if method == "GET" or self.write is None else self.write

    def url(self, world):
        """An `args` or `query` value that begins with "=" is taken as it stands."""

        def value(source):
            if source.startswith("="):
                return source[1:]
            found = reduce(getattr, source.split("."), world)
            return getattr(found, "pk", found)

        names = parameters()[self.name]
        kwargs = {name: value(self.args.get(name, name.removesuffix("_id"))) for name in names}
        query = urlencode({name: value(source) for name, source in self.query.items()})
        return reverse(self.name, kwargs=kwargs) + (query and f"?{query}")

    def __str__(self):
        return "-".join([self.name, *self.args.values(), *self.query.values()])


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


def parameters():
    return dict(patterns())
