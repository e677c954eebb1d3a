import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from scheduling import drafts, runs
from scheduling.models import Run, Worker
from solvers.engines import ENGINES
from tests.support.archives import COVERED, GENEROUS, RESTFUL, asking_ward, on
from tests.support.factories import add_rule, finished_run, make_period, small_ward
from tests.support.forms import filled
from wards.requests import add_leave


@pytest.fixture
def elm(db, client):
    elm = asking_ward()
    client.force_login(elm.manager)
    return elm


def generate(client, elm, **data):
    return client.post(reverse("period-generate", args=[elm.period.pk]), data)


def test_one_button_generates_with_the_defaults_and_a_double_click_starts_one_run(client, elm):
    answers = [generate(client, elm, key="once") for _click in range(2)]
    run = Run.objects.get()
    assert {answer.url for answer in answers} == {reverse("run", args=[run.pk])}
    assert (run.seconds, run.engine, run.started_by) == (30, "auto", elm.manager)
    assert run.objectives == ["cover", "requests", "patterns"]
    assert client.get(reverse("period-generate", args=[elm.period.pk])).url == answers[0].url


def test_advanced_settings_reach_the_run(client, elm):
    generate(
        client, elm, seconds=2.5, seed=7, objectives=["cover", "balance"], rules=["max_days_on-1"]
    )
    run = Run.objects.get()
    assert (run.seconds, run.seed, run.objectives) == (
        2.5,
        7,
        ["cover", "balance", "max_days_on-1"],
    )


@pytest.mark.parametrize(
    "bad", [{"seconds": 0}, {"seconds": 601}, {"seed": -1}, {"engine": "x"}, {"objectives": "x"}]
)
def test_a_bad_setting_is_refused_beside_its_field(client, elm, bad):
    assert list(generate(client, elm, **bad).context["form"].errors) == list(bad)
    assert not Run.objects.exists()


@pytest.mark.parametrize("engine", ENGINES)
def test_each_engine_starts_from_the_form_as_it_is_drawn(client, elm, engine):
    url = reverse("period-generate", args=[elm.period.pk])
    client.post(url, filled(client, url, engine=engine))
    run = Run.objects.get()
    assert run.engine == engine
    assert ENGINES[engine].read_options(run.options) == ENGINES[engine].options()


def test_the_chosen_engines_options_are_checked_and_the_others_are_ignored(client, elm):
    options = {"engine": "seamo-r", "chee.iterations": "many"}
    refused = generate(client, elm, **options, **{"seamo-r.population": "1"})
    assert list(refused.context["form"].errors) == ["seamo-r.population"]
    generate(client, elm, **options, **{"seamo-r.population": "50"})
    assert ENGINES["seamo-r"].read_options(Run.objects.get().options).population == 50


def test_a_busy_ward_is_told_so(client, elm):
    answers = [generate(client, elm) for _click in range(3)]
    assert "already has 2 searches going" in answers[-1].text


def test_a_ward_with_no_nurses_is_told_what_to_do(client, elm):
    elm.ward.nurses.all().delete()
    assert "nothing to roster yet" in generate(client, elm).text


def test_the_page_says_when_no_worker_runs_or_one_is_preparing_and_stop_ends_it(client, elm):
    run = runs.start_run(elm.period)
    assert "No worker is running" in client.get(reverse("run", args=[run.pk])).text
    Worker.objects.create(name="w", queue=run.queue, ready=False)
    state = client.get(reverse("run-state", args=[run.pk]), {"seen": 0, "poll": ""}).json()
    assert "Preparing" in state["progress"]
    assert "cards" not in state
    stopped = client.post(reverse("run-stop", args=[run.pk]), follow=True).text
    assert "The search was stopped" in stopped
    assert "This run has no rosters" in stopped


def test_the_recommendation_follows_her_priorities_and_filters(client, elm):
    run = finished_run(elm.period, [COVERED, GENEROUS, RESTFUL], bounds={"total": 10})
    restful, covered, generous = run.candidates.values_list("pk", flat=True)  # 10, 50 and 230

    def state(**query):
        return client.get(reverse("run-state", args=[run.pk]), query).json()

    assert state()["ranked"] == [restful, covered, generous]
    assert "no roster can beat the best one here" in state()["cards"]
    assert state(by="order", order="requests")["marks"][0]["id"] == generous
    assert state(**{"limit-requests": 75, "limit-cover": 0})["ranked"] == [restful]
    assert "No roster passes" in state(**{"limit-requests": 80, "limit-cover": 0})["cards"]
    assert "1 fewer request granted" in state(selected=covered)["selected"]
    assert ("archive" in state(seen=0), "archive" in state(seen=9)) == (False, True)


def test_a_candidate_of_another_ward_cannot_be_selected_or_compared(client, elm):
    mine = finished_run(elm.period).candidates.first()
    later = finished_run(make_period(elm.ward, on(7))).candidates.first()
    theirs = finished_run(small_ward("Oak Ward").period).candidates.first()
    for selected in (theirs.pk, "9" * 30, "x"):
        state = client.get(reverse("run-state", args=[mine.run_id]), {"selected": selected})
        assert "selected" not in state.json()
    for other in (theirs, later):
        assert client.get(reverse("compare", args=[mine.pk, other.pk])).status_code == 404


def test_candidates_say_when_the_ward_has_changed_and_are_checked_again(client, elm):
    candidate = finished_run(elm.period, [COVERED]).candidates.get()
    pages = [reverse("run", args=[candidate.run_id]), reverse("candidate", args=[candidate.pk])]
    assert not any("has changed since" in client.get(page).text for page in pages)
    add_leave(elm.nurses["eve"], elm.manager, on(3), on(3))
    add_rule(elm.ward, "no_lone_night", weight="nice")
    elm.ward.nurses.create(key="fay", name="Fay")
    for text in (client.get(page).text for page in pages):
        assert "Requests or leave have changed for Eve." in text
        assert "New rule: No lone night." in text
        assert "New on the ward, with no shifts here: Fay." in text
    assert "Eve works Late during her leave" in text


def test_rosters_of_two_runs_are_compared_on_todays_ward(client, elm):
    first = finished_run(elm.period, [COVERED]).candidates.get()
    elm.nurses["eve"].delete()
    others = {key: row for key, row in GENEROUS.items() if key != "eve"}
    second = finished_run(elm.period, [others]).candidates.get()
    page = client.get(reverse("compare", args=[first.pk, second.pk])).text
    assert "92% alike: 2 cells differ" in page


def test_choose_leads_to_where_she_left_off(client, elm):
    choose = reverse("period-choose", args=[elm.period.pk])
    assert "no rosters to choose from yet" in client.get(choose).text
    run = finished_run(elm.period)
    assert client.get(choose).url == reverse("run", args=[run.pk])
    drafts.choose(run.candidates.first(), elm.manager)
    assert client.get(choose).url == reverse("period-draft", args=[elm.period.pk])
    later = finished_run(elm.period)
    page = client.get(choose, follow=True)
    assert page.context["run"] == later
    assert f'href="{reverse("run", args=[run.pk])}"' in page.text


def test_why_not_with_a_cell_that_cannot_be_read_says_so(client, elm):
    candidate = finished_run(elm.period, [COVERED]).candidates.get()
    for cell, said in (("", "could not be read"), ("2035-13-40 ann", "valid date")):
        url = reverse("candidate-why-not", args=[candidate.pk])
        assert said in client.post(url, {"cell": cell}, follow=True).text


def test_no_pages_queries_grow_with_the_ward(client, db):
    def queries(nurses):
        elm = small_ward(f"Ward of {nurses}", nurses=nurses)
        client.force_login(elm.manager)
        run = finished_run(elm.period)
        one, other = run.candidates.all()[:2]
        drafts.choose(one, elm.manager)
        with CaptureQueriesContext(connection) as made:
            for name, *ids in [
                ("period-generate", elm.period.pk),
                ("run", run.pk),
                ("run-state", run.pk),
                ("candidate", one.pk),
                ("compare", one.pk, other.pk),
                ("period-draft", elm.period.pk),
            ]:
                assert client.get(reverse(name, args=ids)).status_code == 200
        return len(made)

    assert queries(5) == queries(25)
