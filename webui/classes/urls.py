from django.urls import path

from . import pages, roster_pages, seat_pages

urlpatterns = [
    path("markets/", pages.markets, name="markets"),
    path("markets/new/<slug:case>/", pages.new_market, name="new_market"),
    path("m/<slug:code>/console/", pages.console, name="console"),
    path("m/<slug:code>/qr.svg", pages.qr_code, name="qr_code"),
    path("m/<slug:code>/results/", pages.results, name="results"),
    path("m/<slug:code>/roster/", roster_pages.roster_page, name="roster"),
    path("m/<slug:code>/roster/import/", roster_pages.import_roster, name="import_roster"),
    path("m/<slug:code>/roster/codes/", roster_pages.personal_codes, name="personal_codes"),
    path("m/<slug:code>/roster/guests/", seat_pages.guests, name="guests"),
    path("m/<slug:code>/roster/erase/", seat_pages.erase_everyone, name="erase_everyone"),
    path("m/<slug:code>/roster/<int:number>/", seat_pages.change_seat, name="change_seat"),
]
