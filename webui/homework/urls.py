from django.urls import URLPattern, URLResolver, include, path

from . import chores, course_parts, lesson_guard, market_pages, pages, progress_pages, student_pages  # noqa: F401
from .taker_pages import PREVIEW

_taking = [
    path("<int:number>/", student_pages.assignment_page, name="assignment"),
    path("attempts/<int:number>/", student_pages.attempt_page, name="attempt"),
    path("attempts/<int:number>/<int:question>/", student_pages.question_page, name="question"),
    path("markets/<int:number>/", market_pages.market_page, name="market"),
    path("markets/<int:number>/place/", market_pages.place, name="place"),
]
_teaching: list[URLPattern | URLResolver] = [
    path("", pages.assignments, name="assignments"),
    path("new/", pages.new, name="new_assignment"),
    path("new/case/", pages.new, {"of_a_case": True}, name="new_case_assignment"),
    path("<int:number>/", progress_pages.progress, name="assignment"),
    path("<int:number>/edit/", pages.edit, name="edit_assignment"),
    path("<int:number>/students/<int:student_id>/", progress_pages.one_student, name="assignment_student"),
    path("attempts/<int:number>/", progress_pages.attempt_page, name="attempt"),
    path("attempts/<int:number>/<int:question>/", progress_pages.question_page, name="attempt_question"),
    path("preview/", include((_taking, "homework"), PREVIEW)),
]

urlpatterns = [
    path("c/<int:course_id>/homework/", include((_taking, "homework"))),
    path("c/<int:course_id>/practice/", market_pages.practice_page, name="practice_cases"),
    path("courses/<int:course_id>/homework/", include(_teaching)),
]
