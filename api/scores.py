"""The checker's findings on a roster, as candidates and drafts give them."""

from typing import Any

from rest_framework import serializers

from api.shapes import Cells, Shape
from scheduling.choosing.summary import COVER, REQUESTS, Summary, summarise
from solvers import Problem, Score
from solvers.document.fields import Roster


class FiguresSerializer(Shape):
    shifts_short = serializers.IntegerField()
    nights_short = serializers.IntegerField()
    requests = serializers.IntegerField()
    requests_refused = serializers.IntegerField()

    def to_representation(self, summary: Summary) -> dict[str, int]:
        return {
            "shifts_short": int(summary["counts"].get(COVER, 0)),
            "nights_short": summary["nights_short"],
            "requests": summary["requests"],
            "requests_refused": int(summary["counts"].get(REQUESTS, 0)),
        }


class ViolationSerializer(Shape):
    rule = serializers.CharField(help_text="A rule's id, or `demand`, `request` and the like.")
    nurse = serializers.CharField(allow_null=True)
    dates = serializers.ListField(child=serializers.DateField())
    hard = serializers.BooleanField()
    cost = serializers.FloatField()
    sentence = serializers.CharField()


class ScoreShape(Shape):
    penalty = serializers.FloatField(help_text="The weighted sum. Lower is better.")
    hard = serializers.ListField(
        child=serializers.CharField(), help_text="A sentence for each broken hard rule."
    )
    objectives = serializers.DictField(child=serializers.FloatField())
    figures = FiguresSerializer(source="summary")


class CheckedShape(ScoreShape):
    start = serializers.DateField(help_text="The date of the first entry in each row.")
    roster = Cells()
    violations = ViolationSerializer(many=True)


def checked(problem: Problem, cells: Roster, score: Score) -> dict[str, Any]:
    """The values of a `CheckedShape`."""
    violations = [
        {
            "rule": violation.rule,
            "nurse": violation.nurse,
            "dates": [problem.ward.date(day) for day in violation.days],
            "hard": violation.hard,
            "cost": violation.cost,
            "sentence": violation.sentence,
        }
        for violation in score.violations
    ]
    return {
        "penalty": score.penalty,
        "hard": score.hard,
        "objectives": score.objectives,
        "summary": summarise(problem, cells, score),
        "start": problem.ward.start,
        "roster": cells,
        "violations": violations,
    }
