"""Gathers the routes that each file of views declares."""

from django.urls import URLPattern, URLResolver

from wards.views import accounts, members

urlpatterns: list[URLPattern | URLResolver] = [
    *accounts.urlpatterns,
    *members.urlpatterns,
]
