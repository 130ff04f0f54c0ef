from django.urls import path

from . import pages

urlpatterns = [
    path("markets/", pages.markets, name="markets"),
    path("markets/new/<slug:case>/", pages.new_market, name="new_market"),
    path("m/<slug:code>/console/", pages.console, name="console"),
    path("m/<slug:code>/qr.svg", pages.qr_code, name="qr_code"),
]
