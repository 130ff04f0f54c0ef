from django.urls import include, path

from . import market_pages, pages, roster_pages, student_pages

of_a_course = [
    path("", pages.overview, name="course"),
    path("settings/", pages.settings, name="course_settings"),
    path("settings/instructors/", pages.instructors, name="course_instructors"),
    path("settings/copy/", pages.copy, name="copy_course"),
    path("settings/export/", pages.download, name="export_course"),
    path("settings/erase/", pages.erase, name="erase_course"),
    path("students/", roster_pages.students, name="course_students"),
    path("students/import/", roster_pages.import_roster, name="import_course_roster"),
    path("students/codes/", roster_pages.codes, name="course_codes"),
    path("students/new/", roster_pages.student_form, name="new_course_student"),
    path("students/<int:number>/", roster_pages.student_form, name="course_student"),
    path("students/<int:number>/erase/", roster_pages.erase_student, name="erase_course_student"),
    *(
        path(f"students/<int:number>/{change}/", roster_pages.change_student, {"change": change}, name=name)
        for change, name in (("new-code", "new_course_code"), ("drop", "drop_student"), ("restore", "restore_student"))
    ),
    path("markets/", market_pages.choose_market, name="choose_course_market"),
    path("markets/<slug:code>/", market_pages.match_seats, name="course_market"),
    path("markets/<slug:code>/unmatch/", market_pages.unmatch_seat, name="unmatch_seat"),
    path("markets/<slug:code>/out/", market_pages.move_out, name="move_market_out"),
]

urlpatterns = [
    path("c/<int:course_id>/", student_pages.home, name="student_home"),
    path("c/<int:course_id>/live/", student_pages.live, name="student_live"),
    path("c/<int:course_id>/sign-out/", student_pages.sign_out, name="student_sign_out"),
    path("courses/", pages.course_list, name="courses"),
    path("courses/<int:course_id>/", include(of_a_course)),
]
