"""Publishing. Every version of a roster, first or mended, is made by `publish`."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from scheduling.documents import faults_as_refusals, fingerprint, period_document, with_bank
from scheduling.models import Candidate, Draft, Period, Roster, Run
from scheduling.models.rosters import Origin
from scheduling.notices import mail_nurses
from scheduling.problems import problem_of
from scheduling.rechecking import Sequel, fit, for_checking, overruled, setbacks, ward_changes
from scheduling.versions import Difference, Plan, current_roster, differences
from solvers import Problem, Violation, WardDocument, check
from solvers.checker import worsened
from solvers.document import fields
from wards.changes import record
from wards.models import Role, Topic, User

LONGEST_REASON = 2_000


@dataclass(frozen=True)
class Proposal:
    """Cells that could become the period's next version."""

    period: Period
    cells: fields.Roster
    origin: Origin
    run: Run | None = None  # that they came from
    mends: int | None = None  # the version that they are a mend of, and would undo any later one


Source = Candidate | Draft | Proposal


def proposal_of(source: Source) -> Proposal:
    if isinstance(source, Proposal):
        return source
    if isinstance(source, Draft):
        run = source.candidate.run if source.candidate else None
        return Proposal(source.period, source.cells, Origin.DRAFT, run)
    run = source.run
    if run.purpose == Run.Purpose.REPAIR:
        return Proposal(run.period, source.cells, Origin.REPAIR, mends=run.context.get("version"))
    return Proposal(run.period, source.cells, Origin.CANDIDATE, run)


def problem_with_bank(period: Period, document: WardDocument) -> Problem:
    return problem_of(with_bank(period, document))


class Review:
    """What a manager should know before she publishes: a check against the ward as it is now."""

    def __init__(self, source: Source) -> None:
        self.proposal = proposal = proposal_of(source)
        self.period = period = proposal.period
        self.current = current_roster(period)
        with faults_as_refusals():
            self._ward_now = period_document(period)
            self.cells = fit(proposal.cells, self._ward_now)
            self.document = for_checking(self._ward_now, self.cells)
            self.problem = problem_with_bank(period, self.document)
        self.score = check(self.problem, self.cells)

    @property
    def replaces(self) -> int:
        return self.current.version if self.current else 0

    @property
    def is_outdated(self) -> bool:
        return self.proposal.mends not in (None, self.replaces)

    @property
    def is_unchanged(self) -> bool:
        if self.current is None or self.differences:
            return False
        return fingerprint(self.current.document) == fingerprint(self.document)

    @property
    def digest(self) -> str:
        """Differs between two reviews if the cells or the ward do."""
        content = repr((fingerprint(self.document), sorted(self.cells.items())))
        return hashlib.sha256(content.encode()).hexdigest()

    @cached_property
    def ward_changes(self) -> list[str]:
        run = self.proposal.run
        if run is None or run.fingerprint == fingerprint(self._ward_now):
            return []
        return ward_changes(run.document, self._ward_now)

    @cached_property
    def differences(self) -> list[Difference]:
        if self.current is None:
            return []
        before = Plan.of(self.current.document, self.current.cells)
        return differences(before, Plan.of(self.document, self.cells))

    @cached_property
    def broken(self) -> list[Violation]:
        """Hard rules, in this period and in the one already published after it."""
        sequel = Sequel.of(self.period, self.document)
        later = (v for nurse, row in self.cells.items() for v in sequel.broken_by(nurse, row))
        return [*(v for v in self.score.violations if v.hard), *later]

    @cached_property
    def unanswered(self) -> list[Violation]:
        """Those of `broken` that the current version's reason does not answer for."""
        return worsened(overruled(self.current), self.broken) if self.broken else []

    @cached_property
    def answered(self) -> list[Violation]:
        return [violation for violation in self.broken if violation not in self.unanswered]

    @cached_property
    def inherited(self) -> list[Violation]:
        """Those of `unanswered` that the current version breaks too, as the ward is now."""
        new = worsened(self._current_violations, self.unanswered)
        return [violation for violation in self.unanswered if violation not in new]

    @cached_property
    def _current_violations(self) -> Sequence[Violation]:
        if self.current is None:
            return ()
        return check(self.problem, fit(self.current.cells, self.document)).violations

    @cached_property
    def drawbacks(self) -> list[Violation]:
        """Cover, requests and soft rules that fare worse than in the current version."""
        if self.current is None:
            return []
        before = self._current_violations
        told = {violation.summary for violation in before}
        cover = [v for v in self.score.violations if not v.nurse and v.summary not in told]
        return [v for v in cover if v.days] + setbacks(before, self.score.violations)

    @cached_property
    def standing_reason(self) -> str:
        """The current version's reason, if it already answers for all that is broken."""
        return self.current.reason if self.current and self.broken and not self.unanswered else ""


@transaction.atomic
def publish(
    source: Source, user: User, *, replaces: int, reason: str = "", digest: str = ""
) -> Roster:
    """Make a new version the current one. A draft that is published is a draft no longer.

    `replaces` is the current version as the manager last saw it, or 0 for none, and `digest` that
    of the review that she read, if she read one. Raises PermissionDenied unless she is a manager,
    and ValidationError with the code `stale`, `unchanged` or, on `reason`, `reason_needed`.
    """
    period = proposal_of(source).period
    ward = period.ward
    if not ward.members.filter(user=user, role=Role.MANAGER).exists():
        raise PermissionDenied(_("Only a manager can publish a roster."))
    period.lock()
    review = Review(source)
    _refuse_if_unseen(review, replaces, digest)
    if isinstance(source, Draft):
        _take_draft(source)
    if review.is_unchanged:
        text = _("Version %d is already exactly this roster.") % review.replaces
        raise ValidationError(text, code="unchanged")
    reason = _reason_for(review, reason.strip())

    review.period.rosters.filter(is_current=True).update(is_current=False)
    roster = Roster.objects.create(
        period=review.period,
        version=review.replaces + 1,
        cells=review.cells,
        snapshot=review.document.dump(),
        origin=review.proposal.origin,
        reason=reason,
        published_by=user,
    )
    summary = _("Published %s.") % roster
    if reason:
        summary += " " + _("It breaks a must, for this reason: %s") % reason
    record(ward, user, Topic.ROSTERS, summary)
    transaction.on_commit(lambda: mail_nurses(roster, review.differences), robust=True)
    return roster


def _refuse_if_unseen(review: Review, replaces: int, digest: str) -> None:
    if replaces != review.replaces and review.current is None:
        text = _("No version has been published yet, so there is none to replace.")
    elif review.is_outdated:
        text = _("Version %(number)d has been published since, and this would undo its changes.")
    elif replaces != review.replaces:
        text = _("Version %(number)d has been published meanwhile. See what you would replace.")
    elif digest and digest != review.digest:
        text = _("The roster or the ward has changed since you looked. Check it once more.")
    else:
        return
    raise ValidationError(text % {"number": review.replaces}, code="stale")


def _take_draft(draft: Draft) -> None:
    """An edit that arrived after the draft was read must not vanish with it."""
    stored = Draft.objects.select_for_update().filter(pk=draft.pk).first()
    if stored is None or stored.cells != draft.cells:
        raise ValidationError(_("The draft has just been changed. Check it once more."), "stale")
    stored.delete()


def _reason_for(review: Review, given: str) -> str:
    if not review.broken:
        return ""
    if len(given) > LONGEST_REASON or "\x00" in given:
        text = _("Give a reason in plain text, of at most %d characters.") % LONGEST_REASON
        raise ValidationError({"reason": text})
    if reason := given or review.standing_reason:
        return reason
    text = _("This roster breaks a must. Say why it is published all the same.")
    raise ValidationError({"reason": ValidationError(text, code="reason_needed")})
