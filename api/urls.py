from django.urls import include, path

from api import reference, tokens
from api.views import (
    candidates,
    demand,
    documents,
    drafts,
    periods,
    requests,
    rosters,
    runs,
    setup,
    sheets,
    wards,
)

v1 = [
    *wards.urlpatterns,
    *documents.urlpatterns,
    *sheets.urlpatterns,
    *setup.urlpatterns,
    *demand.urlpatterns,
    *requests.urlpatterns,
    *periods.urlpatterns,
    *runs.urlpatterns,
    *candidates.urlpatterns,
    *drafts.urlpatterns,
    *rosters.urlpatterns,
    *reference.urlpatterns,  # last, for it answers every other address
]

urlpatterns = [path("api/v1/", include(v1)), *tokens.urlpatterns]
