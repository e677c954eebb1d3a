import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from scheduling.documents import period_document
from scheduling.models import Period
from solvers import check, limits, lower
from tests.support.factories import add_rule, make_user, small_ward
from tests.support.needs import public_data
from wards.models import Ward

pytestmark = pytest.mark.django_db


def upload(client, content, name="ward.json"):
    return client.post(reverse("ward-upload"), {"file": SimpleUploadedFile(name, content)})


def test_a_downloaded_ward_uploads_as_the_same_ward_with_a_new_manager(client):
    elm = small_ward("Zoë's Ward")
    add_rule(elm.ward, "min_rest", hours=11)
    client.force_login(elm.senior)
    download = client.get(reverse("period-document", args=[elm.period.pk]))
    assert download["Content-Disposition"] == 'attachment; filename="zoes-ward-2035-01-08.json"'

    response = upload(client, download.content)
    period = Period.objects.exclude(ward=elm.ward).get()
    assert response.url == reverse("period", args=[period.pk])
    assert period_document(period) == period_document(elm.period)
    assert period.ward.members.get(user=elm.senior).is_manager


@pytest.mark.parametrize("name", ["BCV-A.12.1.ros", "ORTEC02.ros", "ORTEC01-v3.xml"])
def test_an_uploaded_public_ward_keeps_its_reference_penalties(client, name):
    client.force_login(make_user("ruth@example.org"))
    path = public_data(f"wards/{name}")
    upload(client, path.read_bytes())
    problem = lower(period_document(Period.objects.get()))
    lines = public_data(f"reference-scores/{path.stem}.jsonl").read_text().splitlines()
    references = [json.loads(line) for line in lines]
    penalties = [check(problem, reference["roster"]).penalty for reference in references]
    assert penalties == [reference["penalty"] for reference in references]


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (b"", "is empty"),
        (b"Dear Ruth,", "This is not a ward file"),
        (b'{"start": "2035-01-08", "days": 0, "shift_types": [], "nurses": []}', "days: should"),
        (b" " * (limits.FILE_BYTES + 1), "20 MB"),
    ],
    ids=["empty", "a letter", "no days", "too large"],
)
def test_a_bad_file_is_refused_with_the_cause_and_makes_no_ward(client, content, complaint):
    client.force_login(make_user("ruth@example.org"))
    assert complaint in upload(client, content).context["form"].errors["file"][0]
    assert not Ward.objects.exists()
