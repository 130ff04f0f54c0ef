"""Issuer codes, under CDS's warning report of those that are running out of ISINs."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse

from exchange_sim.clearing.identifiers import ISINS_PER_ISSUER, WARNING_PERCENT, is_running_out, isins_by_issuer

from ..core.number_fields import ADMIN_NUMBERS
from ..models import Symbol
from .models import IssuerCode


def issuer_report() -> list[dict[str, Any]]:
    """The fullest first."""
    used = isins_by_issuer(Symbol.objects.exclude(isin="").values_list("isin", flat=True))
    issuers = {issuer.code: issuer for issuer in IssuerCode.objects.all()}
    used.update({code: issuer.unlisted for code, issuer in issuers.items()})
    return [
        {
            "code": code,
            "name": issuers[code].name if code in issuers else "",
            "used": count,
            "left": max(ISINS_PER_ISSUER - count, 0),
            "percent": count * 100 // ISINS_PER_ISSUER,
            "running_out": is_running_out(count),
        }
        for code, count in used.most_common()
    ]


@admin.register(IssuerCode)
class IssuerCodeAdmin(admin.ModelAdmin[IssuerCode]):
    list_display = ["code", "name", "unlisted"]
    formfield_overrides = ADMIN_NUMBERS
    change_list_template = "clearing/issuer_codes.html"

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        report = {"report": issuer_report(), "possible": ISINS_PER_ISSUER, "threshold": WARNING_PERCENT}
        return super().changelist_view(request, report | (extra_context or {}))
