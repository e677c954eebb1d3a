import os
import sys
from importlib import import_module

from django.core.wsgi import get_wsgi_application

from wardrota.memory import settle

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "wardrota.settings")
application = get_wsgi_application()
import_module("wardrota.urls")  # now, and not in somebody's first request
settle()
# After each query, a thread waits this long for one that is computing to let it go on. At the usual
# 5 ms, a page of 20 queries would lose more time that way than it takes to make.
sys.setswitchinterval(0.0005)
