from django.contrib import admin
from django.urls import include, path

from wardrota import health

handler500 = health.server_error

urlpatterns = [
    path("healthz", health.healthz, name="healthz"),
    path("readyz", health.readyz, name="readyz"),
    path("admin/", admin.site.urls),
    path("", include("api.urls")),
    path("", include("wards.urls")),
    path("", include("scheduling.urls")),
]
