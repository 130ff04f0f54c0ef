"""A student's own marks. No address here names a student, so nobody can ask for another's."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from ..models import Student
from ..routing.course_pages import student_page
from .grades import gradebook_to_show


@student_page
def marks(request: HttpRequest, student: Student) -> HttpResponse:
    grade = gradebook_to_show(student.course, [student.pk]).grades[student.pk]
    return render(request, "gradebook/own_marks.html", {"grade": grade})


@student_page
def mark(request: HttpRequest, student: Student, key: str) -> HttpResponse:
    found = gradebook_to_show(student.course, [student.pk]).grades[student.pk].marks.get(key)
    if found is None or not found.item.shown_to_students:
        raise Http404
    return render(request, "gradebook/own_mark.html", found.evidence(student))
