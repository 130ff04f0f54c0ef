import json
from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from pathlib import Path

from rich.console import Console
from rich.progress import track

from exchange_sim.files import lobster_rows, replays
from exchange_sim.files.errors import FileError
from exchange_sim.files.lobster import read_flow
from exchange_sim.files.text import read_start
from exchange_sim.language import plural, say

from ..errors import BAD_INPUT, CommandLineError

SCORE = plural(
    "{reproduced} of {executions} execution reproduced",
    "{reproduced} of {executions} executions reproduced",
    by="executions",
)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a LOBSTER message file, which may be zipped")
    parser.add_argument("--json", action="store_true", dest="as_json", help="print the counts as JSON")


def run(options: Namespace) -> None:
    try:
        flow = read_flow(read_start(options.file, lobster_rows.MOST_MEGABYTES), str(options.file))
    except FileError as error:
        raise CommandLineError(str(error), BAD_INPUT) from None
    score = replays.score(flow, lambda moves: track(moves, "Replaying", len(moves), console=Console(stderr=True)))
    if options.as_json:
        print(json.dumps(asdict(score)))
    else:
        share = f" ({score.reproduced / score.executions:.2%})" if score.executions else ""
        print(say(SCORE, **asdict(score)) + share)
