"""Gathers the routes that each file of views declares."""

from django.urls import URLPattern, URLResolver

from scheduling.views import periods

urlpatterns: list[URLPattern | URLResolver] = [
    *periods.urlpatterns,
]
