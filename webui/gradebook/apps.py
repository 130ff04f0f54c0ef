from django.apps import AppConfig


class GradebookConfig(AppConfig):
    name = "webui.gradebook"
