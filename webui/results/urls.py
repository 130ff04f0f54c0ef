from django.urls import path

from . import pages

urlpatterns = [
    path("m/<slug:code>/results/", pages.results, name="results"),
]
