from functools import partial

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from scheduling import drafts
from scheduling.documents import period_document
from scheduling.models import Draft
from scheduling.publishing import publish
from tests.support.archives import COVERED, RESTFUL, asking_ward, on
from tests.support.factories import cells_of, finished_run
from tests.support.races import winners
from wards.requests import add_leave


@pytest.fixture
def elm(db, client):
    elm = asking_ward()
    elm.restful, elm.covered = finished_run(elm.period, [COVERED, RESTFUL]).candidates.all()
    elm.draft = drafts.choose(elm.covered, elm.senior)
    client.force_login(elm.senior)
    return elm


def change(nurse, day, was, text, **more):
    return {"nurse": nurse, "date": on(day), "was": was, "text": text, **more}


def post(client, elm, name, **body):
    return client.post(reverse(name, args=[elm.period.pk]), body, content_type="application/json")


def edit(client, elm, *changes):
    return post(client, elm, "draft-cells", changes=changes).json()


def pin(client, elm, *cells, pinned=True):
    named = [{"nurse": nurse, "date": on(day)} for nurse, day in cells]
    return post(client, elm, "draft-pins", cells=named, pinned=pinned).json()


def stored():
    return Draft.objects.get().cells


def test_the_score_never_goes_stale_after_an_edit_by_hand(client, elm):
    """Fault 6 of other tools: the answer, a reload and the confirmation all show the new score."""
    panels = edit(client, elm, change("ann", 0, "E", ""))["panels"]
    page = client.get(reverse("period-draft", args=[elm.period.pk])).text
    for html in (panels["figures"], page):
        assert "<strong>1</strong> <span>shift short</span>" in html
        assert "<strong>75%</strong>" in html
    assert "Early on Mon 8 Jan is 1 nurse short" in panels["findings"]
    assert "Ann asked" not in panels["findings"]
    assert "1 more request granted" in panels["edits"]
    confirmation = client.get(reverse("draft-publish", args=[elm.period.pk])).text
    assert "75%" in confirmation

    panels = edit(client, elm, change("ann", 0, "", "", value="E"))["panels"]
    assert "<strong>0</strong> <span>shifts short</span>" in panels["figures"]
    assert "<strong>50%</strong>" in panels["figures"]


def test_a_draft_of_a_published_roster_is_set_against_that_roster(client, elm):
    elm.draft.delete()
    publish(elm.covered, elm.manager, replaces=0)
    client.post(reverse("mend-draft", args=[elm.period.pk]))
    answer = edit(client, elm, change("ann", 0, "E", ""))
    assert "1 cell differs from the published roster" in answer["panels"]["edits"]
    assert "1 more request granted" in answer["panels"]["edits"]
    assert answer["grid"].count("differs") == 2  # the cell, and its sample in the legend


def test_the_score_follows_a_change_to_the_ward_too(client, elm):
    add_leave(elm.nurses["eve"], elm.manager, on(3), on(3))
    assert "Eve works Late during her leave" in edit(client, elm)["panels"]["musts"]


def test_an_edit_changes_the_draft_alone_and_goes_into_the_history(client, elm):
    edit(client, elm, change("eve", 0, "", " late "), change("ann", 0, "E", "off"))
    assert stored() == COVERED | cells_of(eve="L..L...", ann=".EE....")
    elm.covered.refresh_from_db()
    assert elm.covered.cells == COVERED
    last = elm.ward.changes.first()
    assert (last.user, last.nurse.key) == (elm.senior, "ann")
    assert last.summary == "Draft, Mon 8 Jan: a day off in place of Early."


def test_a_broken_must_is_saved_and_shown_and_publishing_it_needs_a_reason(client, elm):
    answer = edit(client, elm, change("dee", 1, "", "E"))
    assert answer["refused"] == []
    assert "This roster breaks 1 must." in answer["panels"]["musts"]
    assert "Dee has too little rest" in answer["panels"]["musts"]
    with pytest.raises(ValidationError, match="reason"):
        publish(Draft.objects.get(), elm.manager, replaces=0)
    roster = publish(Draft.objects.get(), elm.manager, replaces=0, reason="She agreed to it.")
    assert (roster.cells["dee"][1], roster.reason) == ("E", "She agreed to it.")


def test_what_is_no_shift_is_refused_and_the_rest_is_saved(client, elm):
    wrong = [
        change("ann", 3, "", "Q"),
        change("ann", 4, "", "", value="Q"),
        change("zed", 0, "", "E"),
    ]
    refused = edit(client, elm, *wrong, change("ann", 5, "", "N"))["refused"]
    assert [refusal["reason"] for refusal in refused] == [
        *["That is not a shift. Type E, L or N, or nothing for a day off."] * 2,
        "She is no longer on the ward's staff.",
    ]
    assert stored()["ann"] == ["E", "E", "E", None, None, "N", None]


def test_a_shift_after_her_last_day_is_refused_rather_than_dropped_in_silence(client, elm):
    elm.ward.nurses.filter(key="ann").update(last_day=on(3))
    [refusal] = edit(client, elm, change("ann", 5, "", "N"))["refused"]
    assert refusal["reason"] == "She is not on the ward's staff on that day."


@pytest.mark.parametrize("day", [-1, 7])
def test_a_day_outside_the_period_saves_nothing(client, elm, day):
    changes = [change("eve", 0, "", "E"), change("eve", day, "", "E")]
    assert post(client, elm, "draft-cells", changes=changes).status_code == 400
    assert post(client, elm, "draft-cells", changes="all").status_code == 400
    assert stored() == COVERED


def test_the_second_of_two_editors_of_one_cell_is_told_and_overwrites_nothing(client, elm):
    edit(client, elm, change("eve", 0, "", "L"))
    [refusal] = edit(client, elm, change("eve", 0, "", "N"))["refused"]
    assert (refusal["stale"], refusal["reason"]) == (
        True,
        "Someone else has just changed this to Late.",
    )
    assert edit(client, elm, change("eve", 0, "", "L"))["refused"] == []  # a retry is harmless
    assert stored()["eve"][0] == "L"


def test_a_swap_is_saved_whole_or_not_at_all(client, elm):
    edit(client, elm, change("eve", 0, "", "L"))
    halves = [change("ann", 0, "E", "", swap=1), change("eve", 0, "", "E", swap=1)]
    assert len(edit(client, elm, *halves, change("eve", 6, "", "E"))["refused"]) == 2
    assert stored() == COVERED | cells_of(eve="L..L..E")


def test_editors_who_save_at_the_same_moment_lose_nothing(transactional_db):
    elm = asking_ward()
    drafts.start_draft(elm.period, elm.senior, COVERED)
    document = period_document(elm.period)
    saves = [
        partial(drafts.edit, Draft.objects.get(), None, document, [drafts.DraftChange(**edit)])
        for edit in (change("ann", day, "", "L") for day in (3, 4, 5))
    ]
    pinning = partial(drafts.set_pins, Draft.objects.get(), None, document, pinned=True)
    assert winners(*saves, partial(pinning, [("bea", on(0))])) == 4
    assert stored() == COVERED | cells_of(ann="EEELLL.")
    assert Draft.objects.get().pins == {"bea": [0]}


def test_work_that_she_has_not_seen_is_neither_replaced_nor_discarded(client, elm):
    seen = {"replaces": elm.draft.revision}
    edit(client, elm, change("eve", 0, "", "L"))
    adjust = reverse("candidate-adjust", args=[elm.restful.pk])
    for url in (adjust, reverse("draft-discard", args=[elm.period.pk])):
        assert "changed the draft meanwhile" in client.post(url, seen, follow=True).text
    assert stored()["eve"][0] == "L"
    client.post(adjust, {"replaces": Draft.objects.get().revision})
    assert stored() == RESTFUL


def test_an_edit_to_a_draft_that_has_gone_says_so(client, elm):
    client.post(reverse("draft-discard", args=[elm.period.pk]), {"replaces": elm.draft.revision})
    answer = post(client, elm, "draft-cells", changes=[change("eve", 0, "", "L")])
    assert (answer.status_code, Draft.objects.count()) == (409, 0)
    assert "published or discarded" in answer.json()["error"]


def test_regenerating_holds_the_pinned_cells_as_they_are_now(client, elm):
    pin(client, elm, ("ann", 0), ("ann", 1), ("eve", 0), ("nobody", 0))
    assert "2 cells pinned" in pin(client, elm, ("ann", 1), pinned=False)["panels"]["edits"]
    assert edit(client, elm, change("ann", 0, "E", "L"))["panels"]["musts"].strip() == ""
    run = drafts.regenerate(Draft.objects.get(), elm.senior)
    pins = [(pin.nurse, pin.date, pin.shift) for pin in run.document.pins]
    assert pins == [("ann", on(0), "L"), ("eve", on(0), None)]
    assert run.initial == [stored()]
    assert Draft.objects.get().pins == {"ann": [0], "eve": [0]}


def test_a_new_choice_keeps_the_pins_that_it_agrees_with(client, elm):
    seen = pin(client, elm, ("ann", 0), ("ann", 1), ("eve", 0))["revision"]
    assert drafts.choose(elm.restful, elm.senior, replaces=seen).pins == {"ann": [1]}


def test_a_nurse_who_joins_after_the_choice_can_be_given_shifts(client, elm):
    elm.ward.nurses.create(key="fay", name="Fay")
    assert edit(client, elm, change("fay", 2, "", "N"))["refused"] == []
    assert stored()["fay"] == [None, None, "N", None, None, None, None]
