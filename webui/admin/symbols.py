"""A symbol is saved by the worker: the form sends its settings through the journal, and shows a refusal."""

from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern
from django.utils.translation import gettext_lazy as _

from exchange_sim.engine.commands import ListSymbol

from ..core.number_fields import ADMIN_NUMBERS
from ..core.problems import ProblemError
from ..live import replies, worker_client
from ..models import Market, Symbol
from ..models.symbols import ROLES
from .sheets import SYMBOLS


class SymbolForm(forms.ModelForm[Symbol]):
    def clean_symbol(self) -> str:
        return str(self.cleaned_data["symbol"]).upper()

    def full_clean(self) -> None:
        """Only a form with no other fault reaches the live market."""
        super().full_clean()
        if not self.is_bound or self.errors:
            return
        market = self.instance.market
        for role in ROLES:
            code = getattr(self.instance, role).upper()
            setattr(self.instance, role, code)
            if code and not market.members.filter(code=code).exists():
                self.add_error(role, _("This market has no member '%s'.") % code)
        if not self.errors and market.round_id:
            try:
                command = ListSymbol(settings=self.instance.settings())
                replies.answered(worker_client.send_as_the_exchange(market.round_id, command))
            except ProblemError as problem:
                self.add_error(problem.field if problem.field in self.fields else None, problem.why)


@admin.register(Symbol)
class SymbolAdmin(admin.ModelAdmin[Symbol]):
    form = SymbolForm
    formfield_overrides = ADMIN_NUMBERS
    list_display = ["symbol", "name", "market", "previous_close", "auction", "status"]
    list_filter = ["market"]
    search_fields = ["symbol", "name"]
    fieldsets = [
        (None, {"fields": ["market", "symbol", "name", "previous_close"]}),
        (_("Prices and lots"), {"fields": ["tick", "board_lot"]}),
        (_("Sessions"), {"fields": ["auction", "freeze_percent"]}),
        (_("Closing auction"), {"fields": ["close_extension_percent", "close_acceptance_percent"]}),
        (_("Dealer and market maker"), {"fields": ["dealer", "maker", "mgf", "participation"]}),
        (_("Settlement"), {"fields": ["settlement_days", "isin"]}),
        ("ATX", {"fields": ["atx_improvement", "atx_block_size"]}),
    ]
    change_list_template = "admin/list_with_sheets.html"

    def get_urls(self) -> list[URLPattern]:
        return [*SYMBOLS.urls(self), *super().get_urls()]

    def changeform_view(
        self, request: HttpRequest, object_id: str | None = None, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        """Without Django's transaction, which would hold SQLite's write lock while the worker needs it."""
        response: HttpResponse = self._changeform_view(request, object_id, form_url, extra_context)  # type: ignore[attr-defined]
        return response

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        markets = list(Market.objects.values_list("pk", flat=True)[:2])
        return ({"market": markets[0]} if len(markets) == 1 else {}) | super().get_changeform_initial_data(request)

    def get_readonly_fields(self, request: HttpRequest, obj: Symbol | None = None) -> list[str]:
        return ["market", "symbol"] if obj else []

    def save_model(self, request: HttpRequest, obj: Symbol, form: Any, change: bool) -> None:
        obj.pk = Symbol.objects.get(market=obj.market, symbol=obj.symbol).pk
        obj._state.adding = False

    def has_delete_permission(self, request: HttpRequest, obj: Symbol | None = None) -> bool:
        """A symbol has a history. The instructor delists it instead."""
        return False
