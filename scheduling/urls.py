"""Gathers the routes that each file of views declares."""

from django.urls import URLPattern, URLResolver

from scheduling.views import (
    documents,
    leave,
    my_requests,
    my_shifts,
    periods,
    publishing,
    requests,
    rosters,
    weekly,
)

urlpatterns: list[URLPattern | URLResolver] = [
    *leave.urlpatterns,
    *my_requests.urlpatterns,
    *my_shifts.urlpatterns,
    *documents.urlpatterns,
    *periods.urlpatterns,
    *publishing.urlpatterns,
    *requests.urlpatterns,
    *rosters.urlpatterns,
    *weekly.urlpatterns,
]
