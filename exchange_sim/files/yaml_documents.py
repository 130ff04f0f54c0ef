"""YAML as text, lists and mappings, with the line of each value. No scalar is given a type here."""

import re
from dataclasses import dataclass, field

import yaml

from ..language import say
from .errors import FieldError, FileError, Path
from .scalars import as_key

DEEPEST = 20
MOST_ALIASED_VALUES = 200_000
# Text copied from a web page has these where YAML needs plain spaces: in the indent, and after its punctuation.
UNBREAKABLE = re.compile(r"(?:^|(?<=[:,{-]))[ \xa0]++", re.MULTILINE)
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


@dataclass
class Document:
    name: str
    value: object = None
    lines: dict[Path, int] = field(default_factory=dict)

    def error(self, fault: FieldError) -> FileError:
        """Points at the value at fault or, if it is missing, at what should hold it."""
        path = tuple(as_key(part) if isinstance(part, str) else part for part in fault.path)
        while path and path not in self.lines:
            path = path[:-1]
        return FileError(self.name, fault.cause, self.lines.get(path, 1), fault.field)


def read_documents(text: str, name: str) -> list[Document]:
    text = UNBREAKABLE.sub(lambda spaces: " " * len(spaces[0]), text)
    try:
        _check_depth(text, name)
        nodes = list(yaml.compose_all(text, Loader=_LOADER))
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        if line and re.match(r" *\t", [*text.split("\n"), ""][line - 1]):
            raise FileError(name, say("is indented with a tab; YAML takes only spaces"), line) from None
        raise FileError(name, say("is not valid YAML: {cause}", cause=error.problem), line) from None
    except yaml.YAMLError as error:
        raise FileError(name, say("is not valid YAML: {cause}", cause=" ".join(str(error).split()))) from None
    reader = _Reader(name)
    documents = [reader.read(node) for node in nodes]
    return [document for document in documents if document.value is not None]


def _check_depth(text: str, name: str) -> None:
    """The composer recurses in C, so deep nesting has to be refused before it runs."""
    depth = 0
    for event in yaml.parse(text, Loader=_LOADER):
        depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
        if depth > DEEPEST:
            line = event.start_mark.line + 1 if event.start_mark else None
            raise FileError(name, say("is nested deeper than {most} levels", most=DEEPEST), line)


class _Reader:
    def __init__(self, name: str) -> None:
        self.name = name
        self.seen: set[int] = set()
        self.aliased = 0
        self.lines: dict[Path, int] = {}

    def read(self, node: yaml.Node) -> Document:
        self.lines = {}
        return Document(self.name, self._value(node, ()), self.lines)

    def _value(self, node: yaml.Node, path: Path) -> object:
        line = self.lines.setdefault(path, node.start_mark.line + 1)
        self.aliased += id(node) in self.seen
        self.seen.add(id(node))
        if self.aliased > MOST_ALIASED_VALUES or len(path) > DEEPEST:
            raise FileError(self.name, say("repeats too much through aliases"), line)
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, path)
        if isinstance(node, yaml.SequenceNode):
            return [self._value(item, (*path, index)) for index, item in enumerate(node.value)]
        quoted = isinstance(node, yaml.ScalarNode) and node.style
        return None if not quoted and node.value in ("", "~", "null") else node.value

    def _mapping(self, node: yaml.MappingNode, path: Path) -> dict[str, object]:
        merged: dict[str, object] = {}
        own: dict[str, object] = {}
        for key, item in node.value:
            line = key.start_mark.line + 1
            if not isinstance(key, yaml.ScalarNode):
                raise FileError(self.name, say("a key must be a single word"), line)
            if key.value in own:
                raise FileError(self.name, say("is given twice"), line, key.value)
            place = (*path, as_key(key.value))
            self.lines[place] = line
            value = self._value(item, place)
            if key.value == "<<" and isinstance(value, dict):
                merged |= value
            else:
                own[key.value] = value
        return merged | own
