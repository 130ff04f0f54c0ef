from django.urls import path

from . import course_parts, pages  # noqa: F401

urlpatterns = [
    path("courses/<int:course_id>/weeks/", pages.weeks, name="ready_course"),
    path("courses/<int:course_id>/weeks/remove/", pages.remove, name="remove_ready_course"),
    path("courses/<int:course_id>/weeks/<int:number>/start/", pages.start, name="start_week"),
]
