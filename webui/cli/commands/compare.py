import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from exchange_sim.engine.rules import RuleSet
from exchange_sim.files import replays, sources
from exchange_sim.files.errors import FieldError, FileError
from exchange_sim.files.scenarios import checked_rules
from exchange_sim.teaching.comparison import compare
from exchange_sim.teaching.results import result
from exchange_sim.teaching.side_by_side import print_comparison
from exchange_sim.views.plain import plain

from ..errors import BAD_INPUT, CommandLineError


def _value_of(switch: str, text: str) -> object:
    if switch == "delay_ms":
        return text.split("-")
    if switch == "lead_makers":
        return dict(part.partition(":")[::2] for part in text.split("+") if part)
    return text.split("+") if switch == "extra_steps" else text


def named_rules(text: str) -> RuleSet:
    """Reads a value of `--rules`, such as `tsx` or `tsx,broker_priority=false,delay_ms=1-3`."""
    base, *changes = text.split(",")
    switches: dict[str, object] = {"base": base}
    for name, _equals, value in (change.partition("=") for change in changes):
        switches[name] = _value_of(name, value)
    try:
        return checked_rules(switches)
    except FieldError as fault:
        raise CommandLineError(f"--rules {text}: {fault.field}: {fault.cause}", BAD_INPUT) from None


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a scenario, an order list or LOBSTER messages")
    parser.add_argument(
        "--rules",
        action="append",
        default=[],
        metavar="NAME[,SWITCH=VALUE...]",
        help="a rule set, such as alpha or tsx,broker_priority=false; give two or more",
    )
    parser.add_argument("--json", action="store_true", dest="as_json", help="print one line of JSON a scenario")


def run(options: Namespace) -> None:
    rule_sets = [named_rules(text) for text in options.rules]
    if len(rule_sets) < 2:
        raise CommandLineError("Give --rules at least twice, as in: --rules tsx --rules alpha", BAD_INPUT)
    try:
        recording = sources.load_recording(options.file)
        scenarios = [] if recording else sources.load(options.file)
    except FileError as error:
        raise CommandLineError(str(error), BAD_INPUT) from None
    if recording:
        summaries = [replays.summarise(recording, one) for one in rule_sets]
        if options.as_json:
            figures = [replays.figures(summary, summaries[0]) for summary in summaries]
            named = [{"rules": name} | one for name, one in zip(options.rules, figures, strict=True)]
            print(json.dumps({"title": options.file.name, "results": named}))
        else:
            replays.print_side_by_side(options.file.name, options.rules, summaries, None)
    for scenario in scenarios:
        comparison, runs = compare(scenario.player(), rule_sets)
        if options.as_json:
            results = [
                {"rules": name} | result(run.classroom, run.events)
                for name, run in zip(options.rules, runs, strict=True)
            ]
            print(json.dumps({"title": scenario.title, **plain(comparison), "results": results}))
        else:
            print_comparison(scenario.title or options.file.name, options.rules, comparison, runs, None)
