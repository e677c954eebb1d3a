"""Tells a nurse, above her shifts, what she should not miss."""

import datetime as dt
from collections.abc import Sequence
from typing import Any

from django import template
from django.utils import timezone

from scheduling.models import Swap
from scheduling.versions import Difference, changes_for
from wards.models import Nurse

register = template.Library()

NEW_FOR = dt.timedelta(weeks=2)
MOST_SHOWN = 5


@register.inclusion_tag("publish/news.html")
def roster_news(nurses: Sequence[Nurse]) -> dict[str, Any]:
    """The latest change to each day still to come, and swaps that wait for her answer."""
    latest: dict[tuple[dt.date, int], Difference] = {}
    for ward, version, changes in changes_for(nurses):
        for change in changes:
            if version.published_at > timezone.now() - NEW_FOR and change.date >= ward.today():
                latest.setdefault((change.date, ward.pk), change)
    asked = Swap.objects.filter(colleague__in=nurses, state=Swap.State.PROPOSED)
    return {
        "changes": [latest[key] for key in sorted(latest)[:MOST_SHOWN]],
        "more": max(len(latest) - MOST_SHOWN, 0),
        "asked": asked.count(),
    }
