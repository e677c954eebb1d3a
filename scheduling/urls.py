"""Gathers the routes that each file of views declares."""

from django.urls import URLPattern, URLResolver

from scheduling.views import documents, periods, publishing, requests, rosters, weekly

urlpatterns: list[URLPattern | URLResolver] = [
    *documents.urlpatterns,
    *periods.urlpatterns,
    *publishing.urlpatterns,
    *requests.urlpatterns,
    *rosters.urlpatterns,
    *weekly.urlpatterns,
]
