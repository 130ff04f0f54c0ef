"""Works out, for seats that have no record of it, which came from a class list and when each was last opened."""

import json
from typing import Any

from django.db import migrations


def describe_seats(apps: Any, schema_editor: Any) -> None:
    traders, entries = apps.get_model("exchange", "Trader").objects, apps.get_model("exchange", "Entry").objects
    commands = entries.filter(command__contains='"enrol"').values_list("command", flat=True)
    enrolled = {json.loads(command).get("account") for command in commands.iterator()}
    for trader in traders.filter(instructor=False):
        # A program that joined and did nothing else left only its key.
        key = trader.keys.order_by("created").last()
        if key:
            trader.arrived_in = trader.market.rounds.filter(started__lte=key.created).order_by("number").last()
        given = (("unknown", trader.student_id), ("email", trader.email))
        trader.identifiers = [[kind, text] for kind, text in given if text]
        # Only a class list gives a seat an id, or makes one that nobody has opened.
        trader.rostered = bool(trader.identifiers) or not (key or f"t{trader.pk}" in enrolled)
        trader.save()


class Migration(migrations.Migration):
    dependencies = [("exchange", "0003_seats")]

    operations = [migrations.RunPython(describe_seats, migrations.RunPython.noop)]
