from django.urls import path

from . import pages

urlpatterns = [
    path("healthz", pages.healthz),
    path("metrics", pages.metrics),
]
