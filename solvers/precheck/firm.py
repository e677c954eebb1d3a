"""The part of a ward that the check before a search depends on."""

from solvers.document.requests import Request
from solvers.document.ward import WardDocument
from solvers.primitives import HEAVY


def firm_part(ward: WardDocument) -> WardDocument:
    """The ward less the rules and wishes that give way, where that leaves the same concerns.

    A roster breaks the same hard rules in both.
    """
    rules = tuple(rule for rule in ward.rules if rule.cost is None or rule.cost >= HEAVY)
    if any(rule.default_objective == "fairness" for rule in rules):
        return ward  # shares are worked out from every wish and every line of cover
    if ward.options.forgive_requested and any(rule.cost for rule in rules):
        return ward  # a wish can excuse a heavy rule
    # Any dated wish of hers replaces a standing must.
    replacing = {r.nurse for r in ward.requests if r.weekday and r.weight is None}
    requests = tuple(r for r in ward.requests if _is_firm(r) or r.nurse in replacing)
    return ward.model_copy(update={"rules": rules, "requests": requests})


def _is_firm(request: Request) -> bool:
    return request.fixes_the_day or request.weight is None
