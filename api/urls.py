from django.urls import include, path

from api import reference, tokens
from api.views import wards

v1 = [
    *wards.urlpatterns,
    *reference.urlpatterns,  # last, for it answers every other address
]

urlpatterns = [path("api/v1/", include(v1)), *tokens.urlpatterns]
