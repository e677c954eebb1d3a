from tests.support.sheets import csv_file

FILE = csv_file("Name | Date | Request\nAnnie | 09/01/2035 | LD\nBea | 10/01/2035 | off")
ANSWERS = {"nurse:annie": "ann", "code:ld": "L"}


def upload(api, address, file):
    return api.ok(f"POST {address}", file, content_type="application/octet-stream")


def test_a_sheet_is_previewed_answered_and_imported_and_the_answers_are_kept(api, elm, ward):
    address = f"{ward}/uploads/?kind=requests&period={elm.period.pk}"
    report = upload(api, address, FILE)
    assert (report["ready"], report["saved"]) == (False, False)
    assert {question["id"]: question["place"] for question in report["questions"]} == {
        "nurse:annie": {"sheet": None, "row": 2, "column": "A"},
        "code:ld": {"sheet": None, "row": 2, "column": "C"},
    }
    call = f"POST uploads/{report['upload']}/import/"
    assert api.refused(call, {"answers": {"code:ld": "L"}}) == (
        400,
        ("answers.nurse:annie", "required"),
    )
    trial = api.ok(call, {"answers": ANSWERS, "dry_run": True})
    assert [line["what"] for line in trial["changes"]] == ["Late", "Day off"]
    assert api.refused(call, {"answers": ANSWERS, "digest": "old"}) == (409, ("digest", "stale"))
    assert not elm.ward.requests.exists()

    assert api.ok(call, {"answers": ANSWERS, "digest": trial["digest"]})["saved"]
    assert (elm.ward.requests.count(), elm.ward.uploads.count()) == (2, 0)
    again = upload(api, address, FILE)
    assert (again["ready"], again["answers"], again["counts"]["same"]) == (True, ANSWERS, 2)


def test_a_fault_points_at_its_cell(api, elm, ward):
    report = upload(api, f"{ward}/uploads/?kind=demand", csv_file("Shift | Mon\nE | x"))
    assert report["faults"][0]["place"] == {"sheet": None, "row": 2, "column": "B"}
    address = f"uploads/{report['upload']}/"
    assert api.refused(f"POST {address}import/", {}) == (400, ("row 2, column B", "invalid"))
    api.ok(f"DELETE {address}")
    assert not elm.ward.uploads.exists()


def test_a_template_reads_back(api, ward):
    file = api(f"GET {ward}/template.xlsx?kind=staff").content
    assert upload(api, f"{ward}/uploads/?kind=staff", file)["counts"]["same"] == 5
