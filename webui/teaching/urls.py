from django.urls import path

from . import pages

urlpatterns = [
    path("lessons/", pages.gallery, name="lessons"),
    path("lessons/<slug:slug>/", pages.lesson, name="lesson"),
    path("lessons/<slug:slug>/present/", pages.lesson, {"presenting": True}, name="present"),
    path("lessons/<slug:slug>/file/", pages.lesson_file, name="lesson_file"),
    path("lessons/<slug:slug>/delete/", pages.delete_lesson, name="delete_lesson"),
    path("glossary/", pages.glossary_page, name="glossary"),
    path("sandbox/", pages.sandbox, name="sandbox"),
    path("compare/", pages.compare, name="compare"),
    path("every-market/", pages.every_market, name="every_market"),
    path("m/<slug:code>/rewind/", pages.rewind, name="rewind"),
]
