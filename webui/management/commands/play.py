import json
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.files.errors import FileError
from exchange_sim.files.sources import load
from exchange_sim.teaching.results import play, result
from exchange_sim.teaching.transcript import print_transcript


class Command(BaseCommand):
    help = "Plays scenario files and order lists with no server, and prints each trade with its reason."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
        parser.add_argument("--rules", choices=list(RULE_SETS), type=str.lower, help="use this rule set on every venue")
        parser.add_argument("--json", action="store_true", dest="as_json", help="print one line of JSON a scenario")

    def handle(self, *args: Any, files: list[Path], rules: str | None, as_json: bool, **options: Any) -> None:
        try:
            scenarios = [(path, scenario) for path in files for scenario in load(path)]
        except FileError as error:
            raise CommandError(str(error), returncode=2) from None
        for path, written in scenarios:
            scenario = written.under(RULE_SETS[rules]) if rules else written
            classroom = scenario.classroom()
            events = play(classroom, (step.command for step in scenario.steps))
            if as_json:
                self.stdout.write(json.dumps({"title": scenario.title} | result(classroom, events)))
            else:
                print_transcript(scenario.title or path.name, classroom.engine, events, options.get("stdout"))
