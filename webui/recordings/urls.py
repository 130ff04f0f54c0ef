from django.urls import path

from . import pages

urlpatterns = [path("m/<slug:code>/recordings/<int:number>/", pages.other_rules, name="recording")]
