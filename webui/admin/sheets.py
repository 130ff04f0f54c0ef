"""The admin's page that imports and exports one market's rows as CSV or XLSX."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import URLPattern, path, reverse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext_lazy as _

from exchange_sim.files import listings
from exchange_sim.files.errors import FileError
from exchange_sim.files.sheets import Cell, write_csv, write_xlsx
from exchange_sim.files.tables import MOST_MEGABYTES
from exchange_sim.files.text import MEGABYTE

from .. import jobs
from ..core.problems import ProblemError
from ..models import Market
from .imports import Imported, import_members, import_symbols

TYPES = {"csv": "text/csv; charset=utf-8", "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}


class ImportForm(forms.Form):
    market = forms.ModelChoiceField(Market.objects.all(), label=_("Market"), empty_label=None)
    file = forms.FileField(label=_("File"), widget=forms.FileInput({"accept": ".csv,.tsv,.txt,.xlsx"}))


class ExportForm(forms.Form):
    market = forms.ModelChoiceField(Market.objects.all(), label=_("Market"), empty_label=None)
    format = forms.ChoiceField(label=_("Format"), choices=[("xlsx", "XLSX"), ("csv", "CSV")])


@dataclass(frozen=True)
class Sheet:
    name: str
    columns: Sequence[str]
    rows: Callable[[Market], Iterable[Sequence[Cell]]]
    take: Callable[[Market, bytes, str], Imported]

    def urls(self, owner: admin.ModelAdmin[Any]) -> list[URLPattern]:
        @jobs.heavy(when=lambda request: request.method == "POST" or "format" in request.GET)
        def view(request: HttpRequest) -> HttpResponse:
            return self._page(owner, request)

        return [path("files/", owner.admin_site.admin_view(view), name=f"{self.name}_files")]

    def _page(self, owner: admin.ModelAdmin[Any], request: HttpRequest) -> HttpResponse:
        may_import = owner.has_add_permission(request) and owner.has_change_permission(request)
        posted = request.method == "POST"
        if not (may_import if posted else owner.has_view_permission(request)):
            raise PermissionDenied
        chosen = {"market": request.GET.get("market") or request.GET.get("market__id__exact")}
        importing = ImportForm(request.POST, request.FILES) if posted else ImportForm(initial=chosen)
        exporting = ExportForm(request.GET if "format" in request.GET else None, initial=chosen, auto_id="export_%s")
        if exporting.is_valid():
            return self._export(exporting.cleaned_data["market"], exporting.cleaned_data["format"])
        if importing.is_valid():
            market, file = importing.cleaned_data["market"], importing.cleaned_data["file"]
            jobs.report(str(_("Reading the file…")))
            try:
                done = self.take(market, file.read(MOST_MEGABYTES * MEGABYTE + 1), file.name)
            except FileError as error:
                importing.add_error("file", [str(error), _("Nothing was imported.")])
            except ProblemError as problem:
                importing.add_error("file", problem.why)
            else:
                told = _("Added: %(added)d. Changed: %(changed)d. Unchanged: %(unchanged)d.")
                messages.success(request, told % done._asdict())
                listing = reverse(f"admin:{owner.opts.app_label}_{owner.opts.model_name}_changelist")
                return redirect(f"{listing}?market__id__exact={market.pk}")
        context = owner.admin_site.each_context(request) | {
            "title": _("Import and export"),
            "opts": owner.opts,
            "columns": ", ".join(self.columns),
            "importing": importing if may_import else None,
            "exporting": exporting,
        }
        return render(request, "admin/sheets.html", context, status=400 if posted else 200)

    def _export(self, market: Market, kind: str) -> HttpResponse:
        rows = self.rows(market)
        data = write_csv(self.columns, rows) if kind == "csv" else write_xlsx(self.name, self.columns, rows)
        disposition = content_disposition_header(True, f"{market.code}-{self.name}.{kind}")
        return HttpResponse(data, content_type=TYPES[kind], headers={"Content-Disposition": disposition})


SYMBOLS = Sheet(
    "symbols",
    list(listings.SYMBOL_COLUMNS),
    lambda market: listings.symbol_rows(row.settings() for row in market.symbols.all()),
    import_symbols,
)
MEMBERS = Sheet(
    "members", list(listings.MEMBER_COLUMNS), lambda market: market.members.values_list("code", "name"), import_members
)
