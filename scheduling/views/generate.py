"""A period's second step: one button, with the check before a search beside it."""

from uuid import uuid4

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from scheduling import runs
from scheduling.documents import period_document
from scheduling.leave_clashes import waiting_leave
from scheduling.models import Period, Run
from scheduling.models.runs import ACTIVE
from scheduling.problems import problem_of
from scheduling.views.generate_form import GenerateForm
from scheduling.views.runs import earlier_runs
from solvers import Problem
from wards.access import fetch, user_of
from wards.forms.submitting import posted, refusals_on
from wards.models import Role


@never_cache  # going back must give a new key, or the button would lead to the old run
@require_http_methods(["GET", "POST"])
def generate(request: HttpRequest, period_id: int) -> HttpResponse:
    period = fetch(request, Period, period_id, Role.SENIOR)
    going = period.runs.filter(state__in=ACTIVE, purpose=Run.Purpose.GENERATE)
    if request.method == "GET" and (watched := going.values_list("pk", flat=True).first()):
        return redirect("run", watched)
    problem = problem_of(period_document(period))
    form = GenerateForm(problem, posted(request), uuid4().hex)
    if form.is_valid():
        with refusals_on(form):
            run = runs.start_run(period, user=user_of(request), **form.settings())
            return redirect("run", run.pk)
    context = {
        "ward": period.ward,
        "period": period,
        "step": "generate",
        "form": form,
        "document": problem.ward,
        "facts": _facts(problem),
        "waiting_leave": waiting_leave(period),
        "runs": earlier_runs(period),
    }
    return render(request, "runs/generate.html", context)


def _facts(problem: Problem) -> dict[str, int]:
    rules = [rule for rule in problem.ward.rules if rule.cost != 0]
    return {
        "requests": sum(c.source.request is not None for row in problem.rows for c in row.cells),
        "absences": sum(day >= 0 for row in problem.rows for day in row.credit),
        "musts": sum(rule.cost is None for rule in rules),
        "soft": sum(rule.cost is not None for rule in rules),
    }


urlpatterns = [path("periods/<int:period_id>/generate/", generate, name="period-generate")]
