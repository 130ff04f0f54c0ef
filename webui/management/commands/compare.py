import json
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from exchange_sim.engine.rules import RuleSet
from exchange_sim.files import replays, sources
from exchange_sim.files.errors import FieldError, FileError
from exchange_sim.files.scenarios import checked_rules
from exchange_sim.teaching.comparison import compare
from exchange_sim.teaching.results import result
from exchange_sim.teaching.side_by_side import print_comparison
from exchange_sim.views.plain import plain


def named_rules(text: str) -> RuleSet:
    """`tsx`, or `tsx,broker_priority=false,delay_ms=1-3`."""
    base, *changes = text.split(",")
    switches: dict[str, object] = {"base": base}
    for name, _equals, value in (change.partition("=") for change in changes):
        switches[name] = value.split("-") if name == "delay_ms" else value
    try:
        return checked_rules(switches)
    except FieldError as fault:
        raise CommandError(f"--rules {text}: {fault.field}: {fault.cause}", returncode=2) from None


class Command(BaseCommand):
    help = "Plays the same orders under several rule sets, side by side."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="a scenario, an order list or LOBSTER messages")
        parser.add_argument(
            "--rules",
            action="append",
            default=[],
            metavar="NAME[,SWITCH=VALUE...]",
            help="a rule set, such as alpha or tsx,broker_priority=false; give two or more",
        )
        parser.add_argument("--json", action="store_true", dest="as_json", help="print one line of JSON a scenario")

    def handle(self, *args: Any, file: Path, rules: list[str], as_json: bool, **options: Any) -> None:
        rule_sets = [named_rules(text) for text in rules]
        if len(rule_sets) < 2:
            raise CommandError("Give --rules at least twice, as in: --rules tsx --rules alpha", returncode=2)
        try:
            recording = sources.load_recording(file)
            scenarios = [] if recording else sources.load(file)
        except FileError as error:
            raise CommandError(str(error), returncode=2) from None
        if recording:
            summaries = [replays.summarise(recording, one) for one in rule_sets]
            if as_json:
                figures = [replays.figures(summary, summaries[0]) for summary in summaries]
                named = [{"rules": name} | one for name, one in zip(rules, figures, strict=True)]
                self.stdout.write(json.dumps({"title": file.name, "results": named}))
            else:
                replays.print_side_by_side(file.name, rules, summaries, options.get("stdout"))
        for scenario in scenarios:
            comparison, runs = compare(scenario.player(), rule_sets)
            if as_json:
                results = [
                    {"rules": name} | result(run.classroom, run.events) for name, run in zip(rules, runs, strict=True)
                ]
                self.stdout.write(json.dumps({"title": scenario.title, **plain(comparison), "results": results}))
            else:
                print_comparison(scenario.title or file.name, rules, comparison, runs, options.get("stdout"))
