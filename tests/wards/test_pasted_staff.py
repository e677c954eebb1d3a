import pytest
from django.core.exceptions import ValidationError

from tests.support.factories import small_ward
from wards.pasted_staff import add_pasted

pytestmark = pytest.mark.django_db


def details(nurse):
    part = nurse.to_part()
    return part.name, part.grade, part.contract, part.skills


@pytest.mark.parametrize(
    "text",
    [
        "Fay Li, Care assistant, Full time, IV trained",
        "Name\tGrade\tHours\tSkills\r\nFay Li\tCARE ASSISTANT\t40\tiv trained\r\n\t\t\t\r\n",
        "\ufeff\n  Fay\u00a0 Li ; iv ; 40,0 ; hca;",
        '"Fay Li","Care assistant","40:00","IV trained"',
        "Staff name:\n1.\tFay Li\thca\t40\tiv",
        "Employee\n• Fay Li, hca, 40, iv",
    ],
)
def test_a_list_reads_the_same_however_it_was_typed_or_copied(text):
    elm = small_ward()
    [fay] = add_pasted(elm.ward, text, elm.manager).added
    assert details(fay) == ("Fay Li", "hca", "full", ("iv",))


def test_bare_names_take_the_defaults_and_those_already_there_are_skipped():
    elm = small_ward()
    grade, contract = elm.ward.grades.first(), elm.ward.contracts.get()
    added, skipped = add_pasted(elm.ward, "Li, Fay\nann\n王芳\n李娜", elm.manager, grade, contract)
    assert details(added[0]) == ("Fay Li", "rn", "full", ())
    assert [nurse.key for nurse in added] == ["fay-li", "nurse", "nurse-2"]
    assert skipped == ["ann"]


def test_a_nurse_is_not_added_twice_because_her_surname_comes_first():
    elm = small_ward()
    elm.ward.nurses.filter(key="ann").update(name="Ann Lee")
    elm.ward.nurses.filter(key="bea").update(name="Novak, Bea")
    pasted = add_pasted(elm.ward, "LEE, ANN\nBea Novak", elm.manager)
    assert pasted == ([], ["LEE, ANN", "Bea Novak"])


def test_every_bad_line_is_named_and_nobody_is_added():
    elm = small_ward()
    with pytest.raises(ValidationError) as refusal:
        add_pasted(elm.ward, "Fay\nGil\tMatron\n\n\thca\nHal, rn, hca\n#REF!", elm.manager)
    assert refusal.value.messages == [
        "Line 2: The ward has no grade, contract or skill “Matron”. Add it first.",
        "Line 4: The name is missing.",
        "Line 5: A nurse has one grade and one contract.",
        "Line 6: “#REF!” is from a formula that has failed.",
    ]
    assert elm.ward.nurses.count() == 5


def test_a_cell_with_a_line_break_in_it_is_not_taken_for_two_nurses():
    elm = small_ward()
    with pytest.raises(ValidationError, match="Line 1: A quotation mark is not closed"):
        add_pasted(elm.ward, '"Fay\nLi"\thca', elm.manager)
