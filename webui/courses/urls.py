from django.urls import path

from . import pages, student_pages

urlpatterns = [
    path("c/<int:course_id>/", student_pages.home, name="student_home"),
    path("courses/<int:course_id>/", pages.overview, name="course"),
]
