from django.urls import path, re_path
from django.views.generic import RedirectView

from . import api, reference

urlpatterns = [
    path("api/docs", reference.page, name="api-docs"),
    path("api/openapi.json", reference.openapi_file, name="openapi"),
    re_path(r"^api(?:/|/docs/)?$", RedirectView.as_view(pattern_name="api-docs")),
    path("api/", api.urls),
]
