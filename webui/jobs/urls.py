from django.urls import path

from . import progress

urlpatterns = [path("progress/<slug:name>", progress.show)]
