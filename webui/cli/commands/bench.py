import importlib
import json
from argparse import ArgumentParser, Namespace

from rich.console import Console

NAMES = (
    "engine",
    "depth",
    "limits",
    "homework",
    "rewind",
    "classroom",
    "hall",
    "algo",
    "campus",
    "order_lists",
    "neighbours",
    "takeover",
    "history",
    "disk",
    "screen",
    "files",
    "skill",
)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("name", choices=NAMES)
    parser.add_argument("--json", action="store_true", dest="as_json", help="print the figures as one line of JSON")


def run(options: Namespace) -> None:
    benchmark = importlib.import_module(f"benchmarks.{options.name}")
    figures = benchmark.run()
    if options.as_json:
        print(json.dumps(figures))
    elif hasattr(benchmark, "table"):
        print(benchmark.table(figures))
    else:
        Console().print_json(data=figures)
