from django.urls import include, path

from . import course_parts, pages, student_pages  # noqa: F401

_instructors = [
    path("", pages.gradebook, name="gradebook"),
    path("gradebook.csv", pages.gradebook_csv, name="gradebook_csv"),
    path("weights/", pages.weights, name="grade_weights"),
    path("file/", pages.grade_file, name="grade_file"),
    path("items/<slug:key>/", pages.item, name="grade_item"),
    path("students/<int:student_id>/", pages.student_marks, name="student_marks"),
    path("students/<int:student_id>/<slug:key>/", pages.student_marks, name="student_marks"),
]

urlpatterns = [
    path("courses/<int:course_id>/grades/", include(_instructors)),
    path("courses/<int:course_id>/mistakes/", pages.mistakes, name="class_mistakes"),
    path("c/<int:course_id>/marks/", student_pages.marks, name="own_marks"),
    path("c/<int:course_id>/marks/<slug:key>/", student_pages.mark, name="own_mark"),
]
