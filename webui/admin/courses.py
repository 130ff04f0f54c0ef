"""Courses and their students. Both are erased on the course's own pages, since deleting rows would leave traces."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from ..courses.forms import CourseForm
from ..models import Course, Student


@admin.register(Course)
class CourseAdmin(admin.ModelAdmin[Course]):
    form = CourseForm
    fields = ["name", "time_zone", "instructors", "erasure"]
    readonly_fields = ["erasure"]
    list_display = ["name", "time_zone", "created"]
    search_fields = ["name"]
    filter_horizontal = ["instructors"]

    @admin.display(description=_("erasure"))
    def erasure(self, course: Course) -> str:
        if course.pk is None:
            return "-"
        return format_html('<a href="{}">{}</a>', reverse("erase_course", args=[course.pk]), _("Erase the course"))

    def view_on_site(self, course: Course) -> str:
        return reverse("course", args=[course.pk])

    def has_delete_permission(self, request: HttpRequest, obj: Course | None = None) -> bool:
        return False


@admin.register(Student)
class StudentAdmin(admin.ModelAdmin[Student]):
    """To find a student in every course, as when one asks to be erased. A change must reach their seats too."""

    fields = list_display = ("name", "student_id", "email", "course", "team", "removed", "roster")
    list_filter = ["course", "removed"]
    search_fields = ["name", "student_id", "email"]
    ordering = ["name"]

    @admin.display(description=_("Roster"))
    def roster(self, student: Student) -> str:
        address = reverse("course_student", args=[student.course_id, student.pk])
        return format_html('<a href="{}">{}</a>', address, _("Change or erase"))

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
