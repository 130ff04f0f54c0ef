from django.contrib import admin
from django.urls import include, path

from .api import urls as api
from .cases import urls as cases
from .clearing import urls as clearing
from .core import languages
from .courses import urls as courses
from .exercises import urls as exercises
from .gradebook import urls as gradebook
from .homework import urls as homework
from .homework.ready_course import urls as ready_course
from .jobs import urls as jobs
from .joining import urls as joining
from .lti import urls as lti
from .markets import urls as markets
from .monitoring import urls as monitoring
from .projector import urls as projector
from .recordings import urls as recordings
from .results import urls as results
from .rit import urls as rit
from .roster import urls as roster
from .teaching import urls as teaching
from .trading import urls as trading

urlpatterns = [
    path("", include(joining)),
    path("", include(trading)),
    path("", include(markets)),
    path("", include(cases)),
    path("", include(courses)),
    path("", include(gradebook)),
    path("", include(roster)),
    path("", include(results)),
    path("", include(teaching)),
    path("", include(exercises)),
    path("", include(homework)),
    path("", include(ready_course)),
    path("", include(projector)),
    path("", include(clearing)),
    path("", include(recordings)),
    path("", include(monitoring)),
    path("", include(jobs)),
    path("", include(lti)),
    path("", include(rit)),
    path("", include(api)),
    path("language/<slug:language>/", languages.switch, name="language"),
    path("admin/", admin.site.urls),
]
