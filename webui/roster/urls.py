from django.urls import path

from . import pages, seat_pages

urlpatterns = [
    path("m/<slug:code>/roster/", pages.roster_page, name="roster"),
    path("m/<slug:code>/roster/import/", pages.import_roster, name="import_roster"),
    path("m/<slug:code>/roster/codes/", pages.personal_codes, name="personal_codes"),
    path("m/<slug:code>/roster/guests/", seat_pages.guests, name="guests"),
    path("m/<slug:code>/roster/erase/", seat_pages.erase_everyone, name="erase_everyone"),
    path("m/<slug:code>/roster/<int:number>/", seat_pages.change_seat, name="change_seat"),
]
