from django.urls import path

from . import course_pages, entry_pages, launch_pages, picker

urlpatterns = [
    path("lti/login/", launch_pages.login, name="lti_login"),
    path("lti/launch/", launch_pages.launch, name="lti_launch"),
    path("lti/keys/", launch_pages.key_set, name="lti_keys"),
    path("lti/picker/", picker.choose, name="lti_picker"),
    path("lti/enter/<slug:state>/", entry_pages.enter, name="lti_enter"),
    path("courses/<int:course_id>/lti/", course_pages.status, name="lti_course"),
    path("courses/<int:course_id>/lti/people/", course_pages.people, name="lti_people"),
]
