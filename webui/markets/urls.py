from django.urls import path

# `chores` registers itself when it is imported.
from . import chores, pages  # noqa: F401

urlpatterns = [
    path("markets/", pages.markets, name="markets"),
    path("markets/new/<slug:case>/", pages.new_market, name="new_market"),
    path("m/<slug:code>/console/", pages.console, name="console"),
    path("m/<slug:code>/rounds/", pages.rounds, name="rounds"),
    path("m/<slug:code>/qr.svg", pages.qr_code, name="qr_code"),
]
