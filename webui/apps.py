from django.apps import AppConfig
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from exchange_sim import language


class ExchangeConfig(AppConfig):
    name = "webui"
    label = "exchange"
    verbose_name = _("Exchange")

    def ready(self) -> None:
        language.follow(get_language)
