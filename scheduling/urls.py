"""Gathers the routes that each file of views declares."""

from django.urls import URLPattern, URLResolver

from scheduling.views import (
    candidates,
    documents,
    drafts,
    generate,
    leave,
    my_requests,
    my_shifts,
    periods,
    publishing,
    requests,
    rosters,
    runs,
    weekly,
)

urlpatterns: list[URLPattern | URLResolver] = [
    *leave.urlpatterns,
    *my_requests.urlpatterns,
    *my_shifts.urlpatterns,
    *documents.urlpatterns,
    *candidates.urlpatterns,
    *drafts.urlpatterns,
    *generate.urlpatterns,
    *runs.urlpatterns,
    *periods.urlpatterns,
    *publishing.urlpatterns,
    *requests.urlpatterns,
    *rosters.urlpatterns,
    *weekly.urlpatterns,
]
