from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import URLPattern, reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from exchange_sim.classroom.commands import SetScoring
from exchange_sim.engine.commands import SetRules
from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.teaching.rule_set_names import rule_set_names
from exchange_sim.worker.live_market import tell_problem

from ..markets.rounds import add_firms, start_round
from ..models import Market, Member
from .sheets import MEMBERS


class NewMarketForm(forms.ModelForm[Market]):
    rules = forms.ChoiceField(
        label=_("Rules"),
        choices=rule_set_names,
        initial="tsx",
        help_text=_("For its first venue. The instructor can change any switch, and add venues, while it runs."),
    )

    class Meta:
        model = Market
        fields = ["code", "name", "joinable", "instructors"]


class MarketForm(forms.ModelForm[Market]):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if field := self.fields.get("seats_per_address"):
            field.required = False

    def clean_seats_per_address(self) -> int:
        """Left empty, it stays as it is."""
        given: int | None = self.cleaned_data["seats_per_address"]
        return self.instance.seats_per_address if given is None else given


@admin.register(Market)
class MarketAdmin(admin.ModelAdmin[Market]):
    form = MarketForm
    list_display = ["code", "name", "course", "joinable", "problem", "stored_rounds"]
    list_select_related = ["round", "course"]
    search_fields = ["code", "name"]
    filter_horizontal = ["instructors"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Market]:
        return super().get_queryset(request).filter(solo_student=None, solo_market=None)

    @admin.display(description=_("problem"))
    def problem(self, market: Market) -> str:
        return tell_problem(market.round.problem) if market.round else ""

    @admin.display(description=_("rounds"))
    def stored_rounds(self, market: Market) -> str:
        return format_html('<a href="{}">{}</a>', reverse("rounds", args=[market.code]), _("See sizes, or delete"))

    def view_on_site(self, market: Market) -> str:
        return reverse("teach", args=[market.code])

    def get_form(self, request: HttpRequest, obj: Market | None = None, change: bool = False, **kwargs: Any) -> Any:
        return super().get_form(request, obj, change, **(kwargs if obj else kwargs | {"form": NewMarketForm}))

    def get_exclude(self, request: HttpRequest, obj: Market | None = None) -> list[str]:
        return [] if obj else ["seats_per_address"]

    def get_readonly_fields(self, request: HttpRequest, obj: Market | None = None) -> list[str]:
        return ["code", "course"] if obj else []

    def save_model(self, request: HttpRequest, obj: Market, form: Any, change: bool) -> None:
        if change:
            obj.save(update_fields=["name", "joinable", "seats_per_address"])
            return
        obj.save()
        add_firms(obj)
        name = form.cleaned_data["rules"]
        start_round(obj, [SetRules(venue=name.upper(), rules=RULE_SETS[name]), SetScoring()])

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """Names the markets alone: listing each entry of their journals would never finish."""
        return [str(market) for market in objs], {str(Market._meta.verbose_name_plural): len(objs)}, set(), []


@admin.register(Member)
class MemberAdmin(admin.ModelAdmin[Member]):
    list_display = ["code", "name", "market"]
    list_filter = ["market"]
    search_fields = ["code", "name"]
    change_list_template = "admin/list_with_sheets.html"

    def get_urls(self) -> list[URLPattern]:
        return [*MEMBERS.urls(self), *super().get_urls()]

    def get_readonly_fields(self, request: HttpRequest, obj: Member | None = None) -> list[str]:
        # Orders in the journal carry the code.
        return ["market", "code"] if obj else []

    def has_delete_permission(self, request: HttpRequest, obj: Member | None = None) -> bool:
        is_last = obj is not None and obj.market.members.count() == 1
        return not is_last and super().has_delete_permission(request, obj)
