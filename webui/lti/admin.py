"""Registering a learning system, which only a superuser may do: it decides who comes in, and whom the server calls."""

from typing import Any

from django.contrib import admin
from django.db import models
from django.forms import Textarea, TextInput
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from . import keys
from .models import Instructor, Platform


class SuperuserAdmin(admin.ModelAdmin[Any]):
    def has_module_permission(self, request: HttpRequest, obj: object = None) -> bool:
        return request.user.is_active and request.user.is_superuser

    has_view_permission = has_add_permission = has_change_permission = has_delete_permission = has_module_permission


@admin.register(Platform)
class PlatformAdmin(SuperuserAdmin):
    list_display = ["name", "issuer", "client_id", "enabled"]
    change_list_template = "lti/platforms.html"
    formfield_overrides = {
        models.TextField: {"widget": Textarea({"rows": 3})},
        models.CharField: {"widget": TextInput({"class": "vLargeTextField"})},
    }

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
