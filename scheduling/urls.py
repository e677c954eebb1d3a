"""Gathers the routes that each file of views declares."""

from django.urls import URLPattern, URLResolver

from scheduling.views import (
    bank,
    candidates,
    documents,
    drafts,
    feeds,
    generate,
    leave,
    mending,
    my_requests,
    my_shifts,
    periods,
    publishing,
    requests,
    rosters,
    runs,
    sheets,
    swaps,
    ward_deletion,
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
    *mending.urlpatterns,
    *bank.urlpatterns,
    *sheets.urlpatterns,
    *swaps.urlpatterns,
    *feeds.urlpatterns,
    *ward_deletion.urlpatterns,
    *weekly.urlpatterns,
]
