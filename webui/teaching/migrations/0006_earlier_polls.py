from typing import Any

from django.db import migrations


def place_polls(apps: Any, schema_editor: Any) -> None:
    """A poll goes to the round that had started last. Whoever had answered in that round by then was present."""
    present: dict[int, set[int]] = {}
    for poll in apps.get_model("teaching", "Poll").objects.order_by("asked", "pk"):
        rounds = apps.get_model("exchange", "Round").objects.filter(market_id=poll.market_id).order_by("number")
        poll.round = rounds.filter(started__lte=poll.asked).last() or rounds.first()
        seats = present.setdefault(poll.round_id, set())
        seats.update(poll.predictions.values_list("trader_id", flat=True))
        poll.present = sorted(seats)
        poll.save(update_fields=["round", "present"])


class Migration(migrations.Migration):
    dependencies = [("teaching", "0005_poll_rounds_and_lesson_versions")]

    operations = [migrations.RunPython(place_polls, migrations.RunPython.noop)]
