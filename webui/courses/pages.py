"""An instructor's courses: making one, its overview and its settings."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy

from ..models import Course
from ..routing import course_parts
from ..routing.course_pages import instructor_page

course_parts.add_tab(gettext_lazy("Overview"), "course", order=0)


@instructor_page
def overview(request: HttpRequest, course: Course) -> HttpResponse:
    sections = course_parts.overview_sections.render(request, course)
    return render(request, "courses/overview.html", {"sections": sections})
