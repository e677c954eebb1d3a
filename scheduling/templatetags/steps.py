"""Draws a period's four steps."""

from typing import Any

from django import template

from scheduling import steps
from scheduling.models import Period

register = template.Library()
register.simple_tag(steps.stage_of)
register.simple_tag(steps.step_url)


@register.inclusion_tag("periods/steps.html")
def period_steps(period: Period, stage: steps.Stage, shown: str = "") -> dict[str, Any]:
    """`shown` is the step whose page this is."""
    return {
        "period": period,
        "steps": [
            {
                "label": label,
                "url": steps.step_url(period, name),
                "done": number < stage.steps_done,
                "shown": name == shown,
            }
            for number, (name, label) in enumerate(steps.STEPS.items())
        ],
    }
