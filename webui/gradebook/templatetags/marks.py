"""The gradebook's wording, as filters."""

from django import template

from .. import wording

register = template.Library()
register.filter(wording.percent)
register.filter(wording.out_of_100)
register.filter(wording.dollars)
register.filter(wording.rule_in_words)
register.filter("status_in_words", lambda status: wording.STATUSES[status])
