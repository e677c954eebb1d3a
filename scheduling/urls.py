"""Gathers the routes that each file of views declares."""

from django.urls import URLPattern, URLResolver

from scheduling.views import periods, requests, weekly

urlpatterns: list[URLPattern | URLResolver] = [
    *periods.urlpatterns,
    *requests.urlpatterns,
    *weekly.urlpatterns,
]
