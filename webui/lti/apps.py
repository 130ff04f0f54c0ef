from django.apps import AppConfig


class LtiConfig(AppConfig):
    name = "webui.lti"
    verbose_name = "LTI"

    def ready(self) -> None:
        # These register their receivers. They import models, so they cannot be imported earlier.
        from . import outbox, personal_data  # noqa: F401
