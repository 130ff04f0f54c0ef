"""Django admin: courses, markets, members and symbols."""

from django.contrib import admin

from . import courses, markets, symbols

admin.site.site_header = admin.site.site_title = "Exchange Sim"

__all__ = ["courses", "markets", "symbols"]
