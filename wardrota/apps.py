from importlib import import_module

from django.apps import AppConfig


class WardrotaConfig(AppConfig):
    name = "wardrota"

    def ready(self) -> None:
        # Celery's guide does this in the package's __init__, which would slow `wardrota solve`.
        import_module("wardrota.celery")
