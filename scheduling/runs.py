"""Starting, watching and stopping runs. Pages and the API all come through here."""

import secrets
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from scheduling import searches, tasks
from scheduling.documents import fingerprint, period_document, with_bank
from scheduling.models import Candidate, Period, Run, Search, Worker
from scheduling.models.runs import ACTIVE, Purpose, Queue
from scheduling.progress import progress
from solvers import InputError, WardDocument, lower
from solvers.document.fields import Roster
from solvers.engines import engine_named
from wards.models import User

__all__ = ["archive", "progress", "start_run", "stop_run"]


class Allowance(NamedTuple):
    """What a ward may ask of one queue."""

    usual_seconds: float
    most_seconds: float
    runs_at_once: int


ALLOWANCES = {Queue.SEARCHES: Allowance(30, 600, 2), Queue.REPAIRS: Allowance(5, 30, 3)}
MOST_SEARCHES = 8  # in one run; past this, more seeds add little
SEEDS = 2**30  # leaves room in a 32-bit integer for the seeds of the run's searches


def start_run(
    period: Period,
    *,
    user: User | None = None,
    purpose: Purpose = Purpose.GENERATE,
    document: WardDocument | None = None,
    objectives: Sequence[str] = (),
    seconds: float | None = None,
    engine: str = "auto",
    options: Mapping[str, Any] | None = None,
    seed: int | None = None,
    initial: Sequence[Roster] = (),
    context: Mapping[str, Any] | None = None,
    key: str = "",
) -> Run:
    """Queue a search of `document`, or of the period as it stands, from any `initial` rosters.

    A `key` that the period has seen before gives the run that it gave then. Raises ValidationError,
    with the code `busy` if the ward has as many runs going as it may.
    """
    if key and (earlier := period.runs.filter(key=key).first()):
        return earlier
    run = Run(
        period=period,
        key=key,
        purpose=purpose,
        context=dict(context or {}),
        started_by=user,
        engine=engine,
        options=dict(options or {}),
        seconds=ALLOWANCES[Purpose(purpose).queue].usual_seconds if seconds is None else seconds,
        seed=secrets.randbelow(SEEDS) if seed is None else seed,
    )
    _check_settings(run)
    _take_snapshot(run, document, objectives, initial)
    with transaction.atomic():
        period.lock()
        if key and (earlier := period.runs.filter(key=key).first()):
            return earlier
        _refuse_if_busy(run)
        run.save()
        workers = min(max(Worker.objects.free(run.queue).count(), 1), MOST_SEARCHES)
        Search.objects.bulk_create(Search(run=run, number=number) for number in range(workers))
        transaction.on_commit(lambda: tasks.send(run))
    return run


def stop_run(run: Run) -> None:
    """Stop the run and keep its candidates. It stays active while its workers save their last."""
    searches.stop(run.pk)
    run.refresh_from_db()


def archive(run: Run) -> QuerySet[Candidate]:
    """The run's candidates that no other beats, lowest penalty first."""
    return run.candidates.filter(superseded=False)


def _check_settings(run: Run) -> None:
    most = ALLOWANCES[run.queue].most_seconds
    errors = {}
    if not 0 < run.seconds <= most:
        errors["seconds"] = _("Give a time of up to %d seconds.") % most
    if not 0 <= run.seed < SEEDS:
        errors["seed"] = _("Give a whole number from 0 to %d.") % (SEEDS - 1)
    if len(run.key) > 200:
        errors["key"] = _("A key has at most 200 characters.")
    try:
        engine_named(run.engine).read_options(run.options)
    except InputError as error:
        place, cause = error.faults[0]
        errors |= {"engine": cause} if place == "engine" else {"options": str(error)}
    if errors:
        raise ValidationError(errors)


def _take_snapshot(
    run: Run, document: WardDocument | None, objectives: Sequence[str], initial: Sequence[Roster]
) -> None:
    """Lowering here refuses at once, in the page, whatever the worker would choke on."""
    try:
        current = period_document(run.period)
        document = document or with_bank(run.period, current)
        if not (document.nurses and document.shift_types):
            raise ValidationError(_("Add nurses and shift types before you generate a roster."))
        problem = lower(document, objectives)
        run.initial = [problem.decode(problem.encode(roster)) for roster in initial]
    except InputError as error:
        place, cause = error.faults[0]
        if place == "objectives":
            raise ValidationError({place: cause}) from None
        raise ValidationError([str(fault) for fault in error.faults]) from None
    run.snapshot, run.fingerprint = document.dump(), fingerprint(current)
    run.objectives = list(problem.objectives)


def _refuse_if_busy(run: Run) -> None:
    going = Run.objects.filter(
        period__ward=run.period.ward_id, state__in=ACTIVE, purpose__in=run.queue.purposes
    ).count()
    if going >= ALLOWANCES[run.queue].runs_at_once:
        text = _("This ward already has %d searches going. Wait for one to finish, or stop it.")
        raise ValidationError(text % going, code="busy")
