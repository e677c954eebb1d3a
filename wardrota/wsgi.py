import os
from importlib import import_module

from django.core.wsgi import get_wsgi_application

from wardrota.memory import settle

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "wardrota.settings")
application = get_wsgi_application()
import_module("wardrota.urls")  # now, and not in somebody's first request
settle()
