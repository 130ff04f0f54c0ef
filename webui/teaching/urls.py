from django.urls import path

from . import editor_pages, pages, poll_pages

urlpatterns = [
    path("lessons/", pages.gallery, name="lessons"),
    path("lessons/new/", editor_pages.new_lesson, name="new_lesson"),
    path("lessons/<slug:slug>/copy/", editor_pages.new_lesson, name="copy_lesson"),
    path("lessons/<slug:slug>/edit/", editor_pages.edit_lesson, name="edit_lesson"),
    path("lessons/<slug:slug>/", pages.lesson, name="lesson"),
    path("lessons/<slug:slug>/present/", pages.lesson, {"presenting": True}, name="present"),
    path("lessons/<slug:slug>/file/", pages.lesson_file, name="lesson_file"),
    path("lessons/<slug:slug>/delete/", pages.delete_lesson, name="delete_lesson"),
    path("glossary/", pages.glossary_page, name="glossary"),
    path("sandbox/", pages.sandbox, name="sandbox"),
    path("compare/", pages.compare, name="compare"),
    path("every-market/", pages.every_market, name="every_market"),
    path("m/<slug:code>/rewind/", pages.rewind, name="rewind"),
    path("m/<slug:code>/polls/", poll_pages.polls, name="polls"),
]
