"""Deletes a ward with all that is its own. Its members keep their accounts."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from scheduling.models import Roster, Run
from scheduling.models.runs import ACTIVE
from wards.models import Ward


@transaction.atomic
def delete_ward(ward: Ward) -> None:
    ward.lock()
    if Run.objects.filter(period__ward=ward, state__in=ACTIVE).exists():
        raise ValidationError(_("A search is running for this ward. Stop it first."))
    Roster.objects.filter(period__ward=ward).delete()  # nothing else may take them with it
    ward.delete()
