"""The rosters that a run has found."""

from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from api.routing import Paged, Pages, operation, route
from api.scores import CheckedShape, ScoreShape, checked
from api.shapes import Shape
from scheduling import runs
from scheduling.choosing.choice import Choice
from scheduling.choosing.entries import entries_of
from scheduling.documents import is_stale
from scheduling.models import Candidate, Run
from scheduling.problems import run_problem
from solvers import check
from wards.access import fetch
from wards.models import Role


class CandidateSummarySerializer(ScoreShape):
    id = serializers.IntegerField()


class CandidateSerializer(CheckedShape):
    """It is scored against the ward as it stood when the run began."""

    id = serializers.IntegerField()
    run = serializers.IntegerField()
    superseded = serializers.BooleanField(help_text="The run has since found a better one.")
    stale = serializers.BooleanField(help_text="The ward has changed since the run began.")


class CardSerializer(Shape):
    name = serializers.CharField(help_text="What it is best at, such as `Best cover`.")
    recommended = serializers.BooleanField(source="is_recommended")
    candidate = CandidateSummarySerializer(source="entry")


class ShortlistSerializer(Shape):
    results = CardSerializer(many=True)


@operation({200: CandidateSummarySerializer(many=True)}, query=Paged)
def list_candidates(request: Request, run_id: int) -> Response:
    """List the candidates that no other beats, the lowest penalty first."""
    run, pages = fetch(request, Run, run_id, Role.SENIOR), Pages()
    ids = pages.paginate_queryset(runs.archive(run).values_list("pk", flat=True), request)
    entries = entries_of(run, run.candidates.filter(pk__in=ids))
    return pages.get_paginated_response(CandidateSummarySerializer(entries, many=True).data)


@operation({200: ShortlistSerializer})
def get_shortlist(request: Request, run_id: int) -> Response:
    """List the few candidates that the pages offer, the recommended one first."""
    cards = Choice(fetch(request, Run, run_id, Role.SENIOR)).cards
    return Response(ShortlistSerializer({"results": cards}).data)


@operation({200: CandidateSerializer})
def get_candidate(request: Request, candidate_id: int) -> Response:
    """Read a candidate's roster and violations."""
    candidate = fetch(request, Candidate, candidate_id, Role.SENIOR)
    problem = run_problem(candidate.run)
    values = checked(problem, candidate.cells, check(problem, candidate.cells)) | {
        "id": candidate.pk,
        "run": candidate.run_id,
        "superseded": candidate.superseded,
        "stale": is_stale(candidate.run),
    }
    return Response(CandidateSerializer(values).data)


urlpatterns = [
    route("runs/<int:run_id>/candidates/", "api-candidates", get=list_candidates),
    route("runs/<int:run_id>/shortlist/", "api-shortlist", get=get_shortlist),
    route("candidates/<int:candidate_id>/", "api-candidate", get=get_candidate),
]
