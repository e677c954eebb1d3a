import datetime as dt
import re
from xml.etree import ElementTree

import pytest

from scheduling.grid import Grid, RequestGrid
from solvers import WardDocument, check, lower
from solvers.document.shifts import ShiftType
from wards.colours import swatches

NAME = "<b>O'Neil</b>"
ROSTER = {
    "ann": ["E", "E", None, None, "N", None, None],
    "bea": ["N", None, None, "E", "E", "E", "E"],
}


def ward(**parts):
    return WardDocument.parse(
        {
            "start": "2035-01-08",
            "days": 7,
            "holidays": ["2035-01-09"],
            "shift_types": [
                {"id": "E", "name": "Early", "start": "07:00", "end": "14:30"},
                {"id": "N", "name": "Night", "start": "21:00", "end": "07:00"},
            ],
            "skills": [{"id": "iv", "name": "IV"}],
            "contracts": [{"id": "part", "hours_per_week": 30}],
            "nurses": [
                {"id": "ann", "name": NAME, "contract": "part", "skills": ["iv"]},
                {"id": "bea", "last_day": "2035-01-13"},
            ],
            "demand": [
                {"shifts": ["E"], "minimum": 1},
                {"shifts": ["E"], "skill": "iv", "minimum": 1},
            ],
            "requests": [
                {"nurse": "ann", "kind": "shift", "shifts": ["E"], "date": "2035-01-08"},
                {"nurse": "ann", "kind": "day_off", "date": "2035-01-09", "note": '"><i>vet'},
                {"nurse": "ann", "kind": "leave", "date": "2035-01-10", "label": "Sick leave"},
                {"nurse": "bea", "kind": "not_shift", "shifts": ["E"], "weekday": "wed"},
            ],
            **parts,
        }
    )


def table(grid):
    return ElementTree.fromstring(re.search("<table.*</table>", str(grid), re.DOTALL)[0])


def row(grid, part="tbody", number=0):
    return table(grid).find(part)[number][1:]


def texts(cells):
    return ["".join(cell.itertext()) for cell in cells]


def having(name, cells):
    return [day for day, cell in enumerate(cells) if name in cell.get("class", "").split()]


def test_a_row_shows_shifts_leave_and_hours_against_contract():
    # 7.5 + 7.5 + 10 hours worked, and a fifth of 30 for the leave.
    assert texts(row(Grid(ward(), ROSTER))) == ["E", "E", "SL", "", "N", "", "", "31/30"]


def test_weekends_holidays_and_days_after_leaving_are_shaded():
    cells = row(Grid(ward(), ROSTER), number=1)
    assert [having(name, cells) for name in ("weekend", "holiday", "gone")] == [[5, 6], [1], [6]]


def test_a_cell_says_whether_its_request_was_granted():
    cells = row(Grid(ward(), ROSTER))
    assert (having("granted", cells), having("refused", cells)) == ([0], [1])
    assert cells[1].get("title").endswith("Refused: Day off")


def test_a_violation_can_link_to_the_cells_that_it_marks():
    problem = lower(ward())
    score = check(problem, ROSTER)
    grid = Grid(problem, ROSTER, score, id="left")
    [hard] = [violation for violation in score.violations if violation.hard]
    cells = row(grid, number=1)
    assert having("broken", cells) == [6]
    assert grid.cell_ids(hard) == [cells[6].get("id")] == ["left-1-6"]


def test_cover_tells_a_short_shift_from_one_that_lacks_a_skill():
    cells = row(Grid(ward(), ROSTER), "tfoot")
    assert texts(cells[:4]) == ["1/1", "1/1", "0/1", "1/1"]
    assert (having("short", cells), having("short-within", cells)) == ([2], [3, 4, 5, 6])


def test_differences_and_pins_are_marked():
    other = {**ROSTER, "ann": ["N", "E", None, "E", "N", None, None]}
    pinned = ward(pins=[{"nurse": "ann", "date": "2035-01-12", "shift": "N"}])
    cells = row(Grid(pinned, ROSTER, other=other))
    assert (having("differs", cells), having("pinned", cells)) == ([0, 3], [4])


def test_nurses_see_nobody_elses_requests_leave_or_hours():
    html = str(Grid(ward(), ROSTER, private=True, own="bea"))
    assert not re.search("Sick|SL|leave|granted|refused|Day off|vet|Hours|broken", html, re.I)
    assert "Sick leave" in str(Grid(ward(), ROSTER, private=True, own="ann"))


def test_a_grid_can_be_narrowed_to_some_nurses_and_days():
    grid = Grid(ward(), ROSTER, private=True, nurses=["bea"], days=range(2, 5))
    assert [texts(cells) for cells in table(grid).find("tbody")] == [["bea ", "", "E", "E"]]


@pytest.mark.parametrize("make", [RequestGrid, lambda document: Grid(document, ROSTER)])
def test_what_people_type_stays_text(make):
    shifts = [
        {"id": "E", "code": '"><i>', "name": "<i>", "minutes": 60},
        {"id": "N", "minutes": 60},
    ]
    grid = make(ward(shift_types=shifts))
    assert "<i>" not in str(grid)
    assert table(grid).find("tbody/tr/th/div/span").text == NAME


def test_a_standing_request_is_shown_but_is_not_the_cells_own():
    cell = row(RequestGrid(ward()), number=1)[2]
    assert (cell.get("title"), cell.get("data-value")) == ("Not Early, every Wednesday", None)


def test_leave_that_waits_for_approval_is_shown():
    assert texts(row(RequestGrid(ward(), [("bea", dt.date(2035, 1, 8))]), number=1))[0] == "?"


def test_availability_leaves_out_those_who_are_away_or_asked_to_be():
    cells = row(RequestGrid(ward()), "tfoot")
    assert texts(cells[:7]) == ["2/1", "1/1", "1/1", "2/1", "2/1", "2/1", "1/1"]
    assert having("short-within", cells) == [1, 2]  # the one nurse with the skill is away


def test_lines_of_demand_add_up_only_where_one_nurse_cannot_serve_both():
    demand = [
        {"shifts": ["E"], "minimum": 3},
        {"shifts": ["E"], "skill": "iv", "minimum": 1},
        {"shifts": ["N"], "minimum": 2},
        {"shifts": ["E", "N"], "minimum": 4},
    ]
    assert texts(row(RequestGrid(ward(demand=demand)), "tfoot"))[0] == "2/5"


def test_a_wards_own_colour_picks_the_nearest_swatch_and_none_is_shared():
    colours = {"a": "", "b": "#ffc000", "c": "#ffb000", "d": "#00aa33"}
    shifts = [ShiftType(id=key, minutes=60, colour=colour) for key, colour in colours.items()]
    assert swatches(shifts) == {"a": "sky", "b": "amber", "c": "orange", "d": "green"}


def test_a_shifts_cover_adds_up_grades_that_cannot_stand_in_for_each_other():
    document = ward(
        grades=[{"id": "rn"}, {"id": "aux"}],
        nurses=[{"id": "ann", "grade": "rn"}, {"id": "bea", "grade": "aux"}],
        demand=[
            {"shifts": ["E"], "grade": "rn", "minimum": 1},
            {"shifts": ["E"], "grade": "aux", "exact_grade": True, "minimum": 1},
        ],
    )
    cells = row(Grid(document, {**ROSTER, "bea": ["E", *[None] * 6]}), "tfoot")
    assert texts(cells[:3]) == ["2/2", "1/2", "0/2"]
