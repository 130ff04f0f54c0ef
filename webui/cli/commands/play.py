import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.files.errors import FileError
from exchange_sim.files.sources import load
from exchange_sim.teaching.results import play, result

from ..errors import BAD_INPUT, CommandLineError


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="a scenario or an order list")
    parser.add_argument("--rules", choices=list(RULE_SETS), type=str.lower, help="use this rule set on every venue")
    parser.add_argument("--json", action="store_true", dest="as_json", help="print one line of JSON a scenario")


def run(options: Namespace) -> None:
    try:
        scenarios = [(path, scenario) for path in options.files for scenario in load(path)]
    except FileError as error:
        raise CommandLineError(str(error), BAD_INPUT) from None
    for path, written in scenarios:
        scenario = written.under(RULE_SETS[options.rules]) if options.rules else written
        classroom = scenario.classroom()
        events = play(classroom, (step.command for step in scenario.steps))
        if options.as_json:
            print(json.dumps({"title": scenario.title} | result(classroom, events)))
        else:
            # Imported here, because rich is slow to load and JSON does not need it.
            from exchange_sim.teaching.transcript import print_transcript

            print_transcript(scenario.title or path.name, classroom.engine, events, None)
