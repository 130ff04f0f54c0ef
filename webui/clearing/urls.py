from django.urls import path

from . import pages

STUDENT, INSTRUCTOR = {"instructor": False}, {"instructor": True}

urlpatterns = [
    path("calculator/", pages.calculator, name="calculator"),
    path("m/<slug:code>/clearing/", pages.clearing, STUDENT, name="clearing"),
    path("m/<slug:code>/clearing/unsettled.csv", pages.unsettled_file, STUDENT),
    path("m/<slug:code>/teach/clearing/", pages.clearing, INSTRUCTOR, name="teach-clearing"),
    path("m/<slug:code>/teach/clearing/unsettled.csv", pages.unsettled_file, INSTRUCTOR),
]
