from django.contrib import admin
from django.contrib.auth.views import LoginView, LogoutView
from django.urls import include, path

from . import health, joining, languages, pages
from .api import api

urlpatterns = [
    path("", joining.home, name="home"),
    path("join/<slug:code>/", joining.home, name="join"),
    path("m/<slug:code>/", pages.trade, name="trade"),
    path("m/<slug:code>/teach/", pages.teach, name="teach"),
    path("login/", LoginView.as_view(template_name="login.html"), name="login"),
    path("language/<slug:language>/", languages.switch, name="language"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("", include("webui.classes.urls")),
    path("", include("webui.teaching.urls")),
    path("", include("webui.clearing.urls")),
    path("", include("webui.programs.urls")),
    path("", include("webui.recordings.urls")),
    path("healthz", health.healthz),
    path("metrics", health.metrics),
    path("api/", api.urls),
    path("admin/", admin.site.urls),
]
