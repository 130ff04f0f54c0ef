from django.apps import AppConfig
from django.db.backends.signals import connection_created
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from exchange_sim import language

from .core.durability import flush_to_the_disk


class ExchangeConfig(AppConfig):
    name = "webui"
    label = "exchange"
    verbose_name = _("Exchange")

    def ready(self) -> None:
        language.follow(get_language)
        connection_created.connect(flush_to_the_disk)
        # Connects their receivers. They import models, so they cannot be imported earlier.
        from .access import seat_writes, signals  # noqa: F401
