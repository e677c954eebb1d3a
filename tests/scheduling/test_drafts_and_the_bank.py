from django.urls import reverse

from scheduling import bank, drafts, runs
from scheduling.absences import mark_absent
from scheduling.mending import Standing
from solvers import check, lower
from tests.support.rostered import FRIDAY, rostered_ward


def test_a_shift_that_the_bank_fills_is_not_short_in_a_draft_or_in_a_search(db, client):
    elm = rostered_ward()
    mark_absent(elm.nurses["ann"], elm.senior, FRIDAY, FRIDAY)
    standing = Standing(elm.period)
    draft = drafts.start_draft(elm.period, elm.senior, standing.cells)
    client.force_login(elm.senior)
    url = reverse("period-draft", args=[elm.period.pk])
    assert client.get(url).context["review"].shortfalls == ["1 Early shift short"]

    bank.fill_shift(elm.period, elm.senior, standing.open_shifts[0].key, supplier="bank")

    assert client.get(url).context["review"].shortfalls == []
    for run in drafts.regenerate(draft, elm.senior), runs.start_run(elm.period):
        assert check(lower(run.document), draft.cells).objectives["cover"] == 0
