from django import template

from .. import summaries
from ..times import moment

register = template.Library()
register.filter(moment)
register.filter(summaries.remarks_on)
register.filter(summaries.taking_part)
register.filter("in_dollars", summaries.dollars)
