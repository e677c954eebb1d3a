"""Gathers the routes that each file of views declares."""

from django.urls import URLPattern, URLResolver

from wards.views import accounts, definitions, demand, history, members, nurses, rules, settings

urlpatterns: list[URLPattern | URLResolver] = [
    *accounts.urlpatterns,
    *definitions.urlpatterns,
    *demand.urlpatterns,
    *history.urlpatterns,
    *members.urlpatterns,
    *nurses.urlpatterns,
    *rules.urlpatterns,
    *settings.urlpatterns,
]
