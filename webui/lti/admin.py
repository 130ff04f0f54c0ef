"""Registering a learning system, which only a superuser may do: it decides who comes in, and whom the server calls."""

from typing import Any

from django.contrib import admin
from django.db import models
from django.forms import Textarea, TextInput
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from . import keys
from .failures import explain
from .models import CourseLink, Instructor, Platform, Score


class SuperuserAdmin(admin.ModelAdmin[Any]):
    def has_module_permission(self, request: HttpRequest, obj: object = None) -> bool:
        return request.user.is_active and request.user.is_superuser

    has_view_permission = has_add_permission = has_change_permission = has_delete_permission = has_module_permission


def _waiting(platform: Platform) -> models.QuerySet[Score]:
    return Score.objects.filter(column__link__platform=platform).exclude(next_try=None)


@admin.register(Platform)
class PlatformAdmin(SuperuserAdmin):
    list_display = ["name", "issuer", "client_id", "enabled", "last_success", "waiting", "trouble"]
    change_list_template = "lti/platforms.html"
    formfield_overrides = {
        models.TextField: {"widget": Textarea({"rows": 3})},
        models.CharField: {"widget": TextInput({"class": "vLargeTextField"})},
    }

    def get_readonly_fields(self, request: HttpRequest, obj: Platform | None = None) -> list[str]:
        return ["last_success", "waiting", "trouble"] if obj else []

    @admin.display(description=gettext_lazy("grades waiting"))
    def waiting(self, platform: Platform) -> int:
        return _waiting(platform).count()

    @admin.display(description=gettext_lazy("current errors"))
    def trouble(self, platform: Platform) -> str:
        """One failure of each kind, of a roster or a grade that has yet to succeed."""
        rosters = CourseLink.objects.filter(platform=platform).values_list("roster_failure", flat=True)
        grades = _waiting(platform).values_list("failure", flat=True).distinct()
        by_kind = {failure[0]: failure for failure in (*rosters, *grades) if failure}
        return " ".join(map(explain, by_kind.values())) or self.get_empty_value_display()

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        addresses = {
            _("Login address (OpenID Connect initiation)"): "lti_login",
            _("Launch address (target link and redirect address)"): "lti_launch",
            _("Deep linking address (content selection)"): "lti_picker",
            _("Public key set (JWKS)"): "lti_keys",
        }
        shown = {
            "addresses": {label: request.build_absolute_uri(reverse(name)) for label, name in addresses.items()},
            "public_key": keys.public_key,
        }
        return super().changelist_view(request, shown | (extra_context or {}))


@admin.register(Instructor)
class InstructorAdmin(SuperuserAdmin):
    """Lets an admin move a person to another account."""

    list_display = ["user", "issuer", "sub"]
    search_fields = ["user__username", "user__email", "sub"]
