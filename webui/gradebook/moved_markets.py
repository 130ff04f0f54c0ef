"""Whether the rounds that a market played before it joined a course count for marks."""

from ..models import Market
from .attendance import DayItem
from .grades import gradebook_to_show
from .models import ItemSetting


def count_past_rounds(market: Market, *, counts: bool) -> None:
    """A day on which another of the course's markets met goes on counting."""
    assert market.course is not None
    book = gradebook_to_show(market.course, [])
    keys = {
        item.key
        for item in book.items.values()
        if isinstance(item, DayItem) and all(one.round.market_id == market.pk for one in item.meetings)
    }
    for record in (one for one in book.sources.records if one.round.market_id == market.pk):
        # A round that is over can become an item later, when one of its guests is matched.
        keys |= {key for key in (f"round-{record.pk}", f"polls-{record.pk}") if record.over or key in book.items}
    if counts:
        ItemSetting.objects.filter(course=market.course, key__in=keys).update(left_out=False)
        return
    for key in keys:
        ItemSetting.objects.update_or_create(course=market.course, key=key, defaults={"left_out": True})
