"""What holds for every format: how files are saved, limits, and files that are no ward."""

import json
import random
import re
from pathlib import Path

import pytest

from solvers import InputError, WardDocument, check, limits, lower, read_roster, read_ward
from solvers.formats.scheduling_period.contracts import ELEMENTS
from tests.support.random_wards import random_ward
from tests.support.ward_files import CURTOIS, element, elements, scheduling_period

XML = scheduling_period(
    '<MinConsecutiveFreeDays weight="2">2</MinConsecutiveFreeDays><CompleteWeekends>true'
    '</CompleteWeekends><MaxHoursWorked threshold="2">30</MaxHoursWorked><BadPatterns>'
    '<Pattern weight="3"><StartDay>Friday</StartDay><Shift>N</Shift><Shift></Shift></Pattern>'
    f"</BadPatterns><Patterns><Match>{elements('Max', Count=1, Weight=4)}<RegionEnd>3</RegionEnd>"
    f"{elements('Pattern', Start=0, NotShift='E')}</Match></Patterns>",
    '<DayOffRequests><DayOff weight="1"><EmployeeID>Ann</EmployeeID><Day>5</Day></DayOff>'
    "</DayOffRequests><CoverRequirements><DayOfWeekCover><Day>Monday</Day>"
    f"{elements('Cover', Skill='eye', Shift='E', Min=1)}</DayOfWeekCover></CoverRequirements>",
    weights={"CompleteWeekends": 1, "MaxHoursWorked": 5, "MinTimeBetweenShifts": 1},
)
NATIVE = json.dumps(random_ward(1).dump() | {"name": "Élm"}, ensure_ascii=False, indent=1)
FILES = {"native": NATIVE, "curtois": CURTOIS, "xml": XML}

WAYS_TO_SAVE = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16, big-endian and unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "padded": lambda text: ("\n\n" + text.replace("\n", " \t\n") + "\n\x1a").encode(),
}


@pytest.mark.parametrize("save", WAYS_TO_SAVE.values(), ids=WAYS_TO_SAVE)
@pytest.mark.parametrize("text", FILES.values(), ids=FILES)
def test_however_a_file_is_saved_it_is_the_same_ward(text, save):
    assert read_ward(save(text)) == read_ward(text.encode())


@pytest.mark.parametrize("text", FILES.values(), ids=FILES)
def test_any_ward_survives_being_written_as_a_ward_document(text):
    ward = read_ward(text.encode())
    assert read_ward(json.dumps(ward.dump()).encode()) == ward


def test_a_code_page_is_read_only_where_it_is_declared():
    assert read_ward(XML.replace("UTF-8", "windows-1252").encode("cp1252")).name == "Élm"
    with pytest.raises(InputError, match=r"^line 10: this is not UTF-8 text; save the file as"):
        read_ward(CURTOIS.encode("cp1252"))


REFUSALS = {
    "the file is empty": b" \n",
    "this is not a ward file": b"name,mon,tue\nAnn,E,L",
    "a spreadsheet or a zip archive": b"PK\x03\x04....",
    "this JSON is not a ward document": b'{"Ann": ["E"]}',
    "line 1, column 12: not valid JSON": b'{"nurses": }',
    "key 'days': it is given twice": b'{"days": 7, "days": 14}',
    "cannot read version 2": b'{"format": "wardrota", "version": 2}',
    "version: should be a number": b'{"format": "wardrota", "version": "1"}',
    "start: should be a date such as": b'{"format": "wardrota", "start": "01/03/2027"}',
    "nested too deeply": b"[" * 100_000,
    "too many digits": b'{"days": ' + b"9" * 5_000 + b"}",
    "should begin with <SchedulingPeriod>": b"<html/>",
    "XML entities": b'<!DOCTYPE a [<!ENTITY b "c">]><SchedulingPeriod>&b;</SchedulingPeriod>',
    "32 levels of nesting": b"<SchedulingPeriod>" + b"<a>" * 100,
    "300,000 XML tags": b"<a/>" * (limits.XML_TAGS + 1),
    "<Employee>: the limit is 1,000": element(
        "SchedulingPeriod", element("Employees", "<Employee/>" * 1_001)
    ).encode(),
    "the limit for SECTION_STAFF is 1,000": b"SECTION_STAFF\n" + b"A\n" * 1_001,
    "200,000 requests and days off": b"SECTION_HORIZON\n1\nSECTION_SHIFTS\nE,1\nSECTION_STAFF\nA\n"
    + b"SECTION_COVER\n0\nSECTION_DAYS_OFF\n"
    + (b"A" + b",0" * 400 + b"\n") * 501,
    "2,000,000 JSON values": b"[" + b"0," * limits.JSON_VALUES + b"0]",
    "nurses: the limit is 1,000": b'{"nurses": [' + b"{}," * limits.NURSES + b"{}]}",
    "too many to list": b'{"nurses": [], "skills": [' + b"0," * 20_000 + b"0]}",
    "300,000 lines": b"SECTION_STAFF" + b"\n" * (limits.TEXT_LINES + 1),
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_a_file_that_is_no_ward_or_is_over_a_limit_is_refused(cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read_ward(REFUSALS[cause])


def test_a_file_that_is_too_large_is_refused():
    with pytest.raises(InputError, match="over the limit of 20 MB"):
        read_ward(b" " * (limits.FILE_BYTES + 1))


ODD_WORDS = ["", "0", "-1", "7", "47", "401", "999999", "1e400", "0.5", "null", "true", "N", "\x7f"]
ODD_WORDS += ["2200-12-31", "1900-01-01", "24:00", "x" * 300, "\\ud800", "[]", "{}", "*", "²"]


def damaged(text, draws):
    pieces = re.findall(r"[\w.:-]+|\W", text)
    # Most damage to a tag or a key only breaks the syntax, so most of it goes to the values.
    values = [at for at in range(2, len(pieces)) if pieces[at - 1] in (">", '"', ",", " ", "=")]
    for _ in range(draws.choice([1, 1, 2, 4])):
        at = draws.choice(values if draws.random() < 0.9 else range(len(pieces)))
        if pieces[at][:1].isalnum() or draws.random() < 0.1:
            pieces[at] = draws.choice(ODD_WORDS if draws.random() < 0.7 else pieces)
    data = "".join(pieces).encode()
    cut = draws.randrange(len(data))
    return data if draws.random() < 0.9 else data[:cut] + draws.randbytes(2) + data[cut:]


@pytest.mark.parametrize("text", FILES.values(), ids=FILES)
def test_any_damaged_file_gives_a_ward_that_can_be_scored_or_a_refusal(text):
    draws, wards, refusals = random.Random(0), 0, []
    for _ in range(150):
        try:
            ward = read_ward(damaged(text, draws))
        except InputError as error:
            refusals.append(str(error))
        else:
            wards += 1
            check(lower(ward), {nurse.id: [None] * ward.days for nurse in ward.nurses})
    assert wards > 10
    assert len(refusals) > 10
    assert [message for message in refusals if "\n" in message] == []


def test_a_roster_is_read_alone_or_out_of_what_solve_prints():
    roster = {"Ann": ["E", None]}
    for body in (roster, {"roster": roster}, {"bound": None, "candidates": [{"roster": roster}]}):
        assert read_roster(json.dumps(body).encode("utf-16")) == roster


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[]", "a roster is an object"),
        ('{"Ann": "EE"}', "nurse 'Ann': should be a list"),
        ('{"Ann": ["E", ["L"]]}', "nurse 'Ann', day 2: ['L'] should be a shift type's id"),
        ('{"Ann": [], "Ann": []}', "key 'Ann': it is given twice"),
    ],
)
def test_a_roster_of_the_wrong_shape_is_refused(text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read_roster(text.encode())


def test_the_page_on_formats_has_every_field_and_element_and_an_example_that_works():
    page = (Path(__file__).parents[3] / "docs" / "formats.md").read_text()
    schema = WardDocument.model_json_schema()
    parts = [part for part in schema["$defs"].values() if "weight" not in part["properties"]]
    fields = {name for part in (schema, *parts) for name in part["properties"]}
    of_patterns = {"steps", "points", "off", "dates"}  # these stand with the rules
    assert {
        name for name in (fields - of_patterns) | ELEMENTS.keys() if f"`{name}`" not in page
    } == set()
    assert read_ward(re.search(r"```json\n(.*?)```", page, re.DOTALL)[1].encode()).days == 14
