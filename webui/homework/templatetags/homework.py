from django import template

from ..times import moment

register = template.Library()
register.filter(moment)
