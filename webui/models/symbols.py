"""A market's symbols, for the admin. The journal is the truth: the worker rewrites these rows from its events."""

from decimal import Decimal
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange_sim.engine import symbols
from exchange_sim.engine.prices import decimal_text, dollars

from .markets import Market

PRICES = ("previous_close", "tick", "atx_improvement")
ROLES = ("dealer", "maker")
OPTIONAL_TEXT = (*ROLES, "isin")


class Symbol(models.Model):
    market = models.ForeignKey(Market, on_delete=models.CASCADE, related_name="symbols", verbose_name=_("market"))
    symbol = models.CharField(_("symbol"), max_length=12, help_text=_("The ticker, such as XYZ or BNK.A."))
    name = models.CharField(_("name"), max_length=80, blank=True, help_text=_("The company's name."))
    previous_close = models.DecimalField(
        _("previous close"),
        max_digits=11,
        decimal_places=4,
        help_text=_("In dollars. It sets the board lot, and is the reference for the opening price and for freezes."),
    )
    tick = models.DecimalField(
        _("tick"),
        max_digits=11,
        decimal_places=4,
        null=True,
        blank=True,
        help_text=_("The price step. Left empty: $0.005 under $0.50, else $0.01."),
    )
    board_lot = models.PositiveIntegerField(
        _("board lot"),
        null=True,
        blank=True,
        help_text=_("Left empty: 1,000 shares under $0.10, 500 under $1, else 100, by the previous close."),
    )
    auction = models.BooleanField(
        _("opening auction"),
        default=True,
        help_text=_("When off, the pre-open takes only cancels and the symbol opens with no auction."),
    )
    freeze_percent = models.DecimalField(
        _("freeze limit (%)"),
        max_digits=7,
        decimal_places=3,
        null=True,
        blank=True,
        help_text=_("An order that would trade further than this from the last sale is held for review."),
    )
    close_extension_percent = models.DecimalField(
        _("closing extension (%)"),
        max_digits=7,
        decimal_places=3,
        null=True,
        blank=True,
        help_text=_(
            "A closing auction is extended if its price lies further than this from the last sale. Left empty: 3."
        ),
    )
    close_acceptance_percent = models.DecimalField(
        _("closing limit (%)"),
        max_digits=7,
        decimal_places=3,
        null=True,
        blank=True,
        help_text=_(
            "After an extension, the closing price lies no further than this from the last sale. Left empty: 10."
        ),
    )
    mgf = models.PositiveIntegerField(
        _("minimum guaranteed fill"),
        null=True,
        blank=True,
        help_text=_("The largest order that the market maker guarantees. Left empty: two board lots less one share."),
    )
    participation = models.CharField(
        _("participation"),
        max_length=4,
        default="none",
        choices=[("none", _("Neither side")), ("bid", _("Bid")), ("ask", _("Ask")), ("both", _("Both sides"))],
        help_text=_("Where the market maker takes 40% of small orders ahead of the queue."),
    )
    atx_improvement = models.DecimalField(
        _("ATX improvement"),
        max_digits=11,
        decimal_places=4,
        null=True,
        blank=True,
        help_text=_("How far inside the protected quote ATX matches. Left empty: half a tick."),
    )
    atx_block_size = models.PositiveIntegerField(
        _("ATX block size"),
        default=5_000,
        help_text=_("Intents with this many shares open match ahead of smaller ones."),
    )
    dealer = models.CharField(
        _("odd-lot dealer"),
        max_length=6,
        blank=True,
        help_text=_("The code of the member who deals in odd lots. Left empty: the house."),
    )
    maker = models.CharField(
        _("market maker"),
        max_length=6,
        blank=True,
        help_text=_("The code of the member who is the market maker. Left empty: the house."),
    )
    settlement_days = models.PositiveSmallIntegerField(
        _("settlement cycle"), default=1, help_text=_("Business days from the trade to its settlement: 1 is T+1.")
    )
    isin = models.CharField(
        "ISIN", max_length=12, blank=True, help_text=_("Optional: twelve characters, the last a check digit.")
    )
    status = models.CharField(
        _("status"),
        max_length=8,
        default="listed",
        editable=False,
        choices=[("listed", _("Listed")), ("last_day", _("Last day")), ("delisted", _("Delisted"))],
    )

    class Meta:
        verbose_name = _("symbol")
        verbose_name_plural = _("symbols")
        ordering = ["market", "id"]
        constraints = [models.UniqueConstraint(fields=["market", "symbol"], name="one_row_per_symbol")]

    def __str__(self) -> str:
        return self.symbol

    def settings(self) -> symbols.Symbol:
        values: dict[str, Any] = {name: getattr(self, name) for name in symbols.Symbol.__struct_fields__}
        values |= {name: dollars(values[name]) for name in PRICES if values[name] is not None}
        values.update({name: values[name] or None for name in OPTIONAL_TEXT})
        return symbols.Symbol(**{name: value for name, value in values.items() if value is not None})


def columns_for(settings: symbols.Symbol) -> dict[str, Any]:
    values = {name: getattr(settings, name) for name in settings.__struct_fields__}
    values |= {name: Decimal(decimal_text(values[name])) for name in PRICES if values[name] is not None}
    return values | {name: values[name] or "" for name in OPTIONAL_TEXT}
