from tests.support.rows import cost, day, found, leave, request, score

FORGIVING = {"forgive_requested": True}
STUDY_DAY = {"start": "09:00", "end": "17:00"}


def costs(wish, **ward):
    """What each of off, Early, Late and Night costs on the day of a wish."""
    return [cost(row, requests=[wish], **ward) for row in ".ELN"]


def test_each_kind_of_request_is_refused_by_the_right_shifts():
    assert costs(request("day_off", 0)) == [0, 10, 10, 10]
    assert costs(request("day_on", 0)) == [10, 0, 0, 0]
    assert costs(request("shift", 0, shifts=["E", "L"])) == [10, 0, 0, 10]
    assert costs(request("not_shift", 0, shifts=["L"])) == [0, 0, 10, 0]


def test_unusual_hours_count_as_the_shift_that_overlaps_them_most():
    assert costs(request("hours", 0, start="09:00", end="17:00")) == [10, 0, 10, 10]
    assert costs(request("hours", 0, start="19:00", end="03:00")) == [10, 10, 10, 0]


def test_a_priority_is_a_weight_or_a_must():
    wishes = [request("day_off", 0, priority=p) for p in ("high", "normal", "low", 7)]
    assert [cost("E", requests=[wish]) for wish in wishes] == [30, 10, 3, 7]
    scored = score("E", requests=[request("day_off", 0, priority="must")])
    assert scored.hard == ["Ann asked for a day off, and has Early (Mon 1 Mar)."]


def test_a_ward_may_hold_that_a_day_off_is_no_refusal():
    options = {"day_off_is_no_refusal": True}
    assert costs(request("shift", 0, shifts=["E"]), options=options) == [0, 0, 10, 10]
    assert costs(request("day_on", 0), options=options) == [10, 0, 0, 0]


def test_a_standing_request_holds_each_week_until_a_dated_one_replaces_it():
    standing = {"nurse": "Ann", "kind": "day_off", "weekday": "tue", "last_day": day(15)}
    wishes = [standing, request("shift", 8, shifts=["E"])]
    assert [days for _cost, days, _text in found("E" * 28, requests=wishes)] == [[1], [15]]


def test_a_dated_wish_does_not_cancel_a_standing_duty():
    clinic = {"nurse": "Ann", "kind": "duty", "weekday": "mon", **STUDY_DAY}
    scored = score("E", requests=[clinic, request("shift", 0, shifts=["E"])])
    assert scored.hard == ["Ann works Early during another duty (Mon 1 Mar)."]


def test_a_duty_is_a_working_day_with_its_own_hours():
    duty = [request("duty", 1, **STUDY_DAY)]
    assert cost("E.E", {"kind": "max_days_on", "days": 2}, requests=duty) == 10
    assert cost("E.E", {"kind": "max_hours", "hours": 21}, requests=duty) == 30
    assert cost("E.", {"kind": "min_shifts", "count": 2, "shifts": ["E"]}, requests=duty) == 0


def test_a_request_on_a_day_of_leave_is_not_refused():
    assert cost(".", requests=[*leave(0), request("day_on", 0)]) == 0


def test_a_rule_is_forgiven_where_she_asked_for_what_breaks_it():
    rule, wishes = {"kind": "no_lone_night"}, [request("shift", 1, shifts=["N"])]
    assert cost(".N.N.", rule, requests=wishes) == 20
    assert cost(".N.N.", rule, requests=wishes, options=FORGIVING) == 10


def test_a_must_is_never_forgiven():
    rule, wishes = {"kind": "no_lone_night", "weight": "must"}, [request("shift", 1, shifts=["N"])]
    assert len(score(".N.", rule, requests=wishes, options=FORGIVING).hard) == 1


def test_an_amount_is_forgiven_only_as_far_as_she_asked():
    ward = {"requests": [request("day_on", on) for on in range(2)], "options": FORGIVING}
    assert [cost(row, {"kind": "max_shifts", "count": 1}, **ward) for row in ("EE.", "EEE")] == [
        0,
        10,
    ]
    ward["requests"] = [request("day_off", on) for on in range(2)]
    assert [cost(row, {"kind": "min_shifts", "count": 2}, **ward) for row in ("..E", "...")] == [
        0,
        10,
    ]


def test_a_day_of_her_cycle_is_forgiven_where_she_asked_for_another():
    rule = {"kind": "cyclic_pattern", "cycle": ["E"], "anchor": day(0)}
    assert cost("..", rule, requests=[request("day_off", 0)], options=FORGIVING) == 10


def test_wishes_that_contradict_each_other_forgive_nothing():
    wishes = [request(kind, 0, priority=0) for kind in ("day_off", "day_on")]
    rule = {"kind": "max_shifts", "count": 1}
    wishes.append(request("day_on", 1, priority=0))
    assert cost("EE", rule, requests=wishes, options=FORGIVING) == 10


def test_she_who_was_refused_more_before_is_due_fewer_refusals_now():
    wishes = [request("day_off", 0, name, priority=0) for name in ("Ann", "Bea")]
    had = {n: {"history": {"requests": 9, "refusals": r}} for n, r in (("Ann", 4), ("Bea", 0))}
    rule, ward = {"kind": "fair_refusals"}, {"requests": wishes, "nurses": had}
    assert cost({"Ann": "E", "Bea": "."}, rule, **ward) == 10
    assert cost({"Ann": ".", "Bea": "E"}, rule, **ward) == 0


def test_a_pin_is_hard():
    pins = [{"nurse": "Ann", "date": day(1), "shift": "L"}]
    assert [len(score(row, pins=pins).hard) for row in ("EL", "EE", "E.")] == [0, 1, 1]
