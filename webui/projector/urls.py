from django.urls import path

from . import pages

urlpatterns = [path("m/<slug:code>/projector/", pages.projector, name="projector")]
