from django.urls import path

from . import pages

urlpatterns = [
    path("m/<slug:code>/", pages.trade, name="trade"),
    path("m/<slug:code>/teach/", pages.teach, name="teach"),
]
