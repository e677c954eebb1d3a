"""Whatever a file holds, the import ends in a result, a question or a fault."""

import pytest
from django.db import transaction
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from scheduling.documents import period_document
from scheduling.models import SheetKind
from tests.support.importing import job
from tests.support.sheets import csv_file, ods_file, table, xlsx_file

SEEDED = {"derandomize": True, "deadline": None, "suppress_health_check": list(HealthCheck)}
SOUND = {
    "staff": [
        "Staff no|Name|Grade|Contract|Hours|Skills|From|To\n1|Dee|rn|Part|20|iv|2035-01-01|\n"
        "007|Ann Smith||full||||2036-01-01"
    ],
    "demand": [
        "Shift|Grade|Exact grade|Level|Mon|Sat-Sun\nE|rn|yes|Min|1|2\nE/L|||Max|3|4",
        "Shift|Date|Min|Preferred\nN|2035-01-09|1|2\nL|Tue|2|",
        "Shift|8 Jan 2035|9 Jan 2035\nE|1|2",
    ],
    **dict.fromkeys(
        ["requests", "roster"],
        (
            "Name|From|To|Request|Priority|Note\n007|2035-01-08|2035-01-09|AL||x\ncat|9/1|||low|",
            "|Jan 2035||\n|M|T|W\nName|8|9|10\n007|E|off|9-17\ncat|N||-\nTotal|2|0|1",
            "Name|08/01/2035|09/01/2035\n007|E|L\n\nName|10/01/2035|11/01/2035\n007|N|",
        ),
    ),
}
ODD = [
    *("", "-", "0", "31", "1/2", "29 Feb", "00/00/00", "9999-12-31", "1900-01-01", "2200-12-31"),
    *("Dec 2199", "13/2035", "Name", "Date", "Shift", "Total", "Key", "Mon", "E;E!", "25:00-26:00"),
    *("duty 9-9", "leave " + "x" * 300, "y" * 3000, "O # note", "1e999", "٣", "²", '"', "(new)"),
]
cells = st.sampled_from(ODD) | st.text(st.characters(codec="utf-8"), max_size=6)


@st.composite
def damaged(draw, texts):
    rows = table(draw(st.sampled_from(texts)))
    for _ in range(draw(st.integers(1, 3))):
        row = draw(st.sampled_from(rows))
        at = draw(st.integers(0, len(row)))
        row[at : at + draw(st.sampled_from([1, 1, 1, 0, 9]))] = [draw(cells)]
    return "\n".join(",".join(row) for row in rows).encode()


def settle(elm, kind, content, choose):
    """Answer whatever is asked. What is then saved must be a valid ward, and saved only once."""
    answers = {}
    with transaction.atomic():
        for _ in range(8):
            outcome = job(elm, kind, content, answers, elm.period).save(elm.manager)
            questions = outcome.reading.questions
            answers |= {id: choose(list(question.choices)) for id, question in questions.items()}
            if not questions:
                break
        assert outcome.saved != bool(outcome.reading.faults)
        if outcome.saved:
            period_document(elm.period)
            assert job(elm, kind, content, answers, elm.period).preview().changes == []
        transaction.set_rollback(True)


@pytest.mark.parametrize("kind", SheetKind.values)
@settings(max_examples=30, **SEEDED)
@given(data=st.data())
def test_a_sheet_with_odd_cells(elm, kind, data):
    content = data.draw(damaged(SOUND[kind]))
    settle(elm, kind, content, lambda choices: data.draw(st.sampled_from(choices)))


@settings(max_examples=30, **SEEDED)
@given(kind=st.sampled_from(SheetKind.values), content=st.binary(max_size=40), headed=st.booleans())
def test_any_bytes(elm, kind, content, headed):
    opening = csv_file(SOUND[kind][0]) if headed else b""
    settle(elm, kind, opening + content, lambda choices: choices[0])


@settings(max_examples=10, **SEEDED)
@given(data=st.data())
def test_a_damaged_workbook(elm, request, data):
    rows, xls = table(SOUND["requests"][1]), request.path.with_name("requests.xls").read_bytes()
    content = bytearray([xls, xlsx_file(Rota=rows), ods_file(rows)][data.draw(st.integers(0, 2))])
    for _ in range(3):
        content[data.draw(st.integers(4, 2000)) % len(content)] = data.draw(st.integers(0, 255))
    settle(elm, "requests", bytes(content), lambda choices: choices[0])
