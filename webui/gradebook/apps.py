from django.apps import AppConfig


class GradebookConfig(AppConfig):
    name = "webui.gradebook"

    def ready(self) -> None:
        # Connects its receiver. It imports models, so it cannot be imported earlier.
        from . import erasing  # noqa: F401
