"""The change history. Whatever alters a ward calls `record` in the same transaction."""

from collections.abc import Iterable

from wards.models import Change, Nurse, Topic, User, Ward


def record(
    ward: Ward, user: User | None, topic: Topic, summary: str, nurse: Nurse | None = None
) -> None:
    """Note one change, in a sentence. Pass the nurse whom it is about rather than naming her."""
    record_many(ward, user, topic, [(summary, nurse)])


def record_many(
    ward: Ward, user: User | None, topic: Topic, changes: Iterable[tuple[str, Nurse | None]]
) -> None:
    """Note several changes, each a summary and a nurse, in one query."""
    Change.objects.bulk_create(
        Change(ward=ward, user=user, topic=topic, summary=str(summary), nurse=nurse)
        for summary, nurse in changes
    )
