"""YAML as text, lists and mappings, with the line of each value. No scalar is given a type here."""

import re
from dataclasses import dataclass, field

import yaml

from ..language import say
from .errors import FieldError, FileError, Path
from .scalars import as_key
from .yaml_advice import NEW_ENTRY, advice_on_meaning, advice_on_syntax, lost_text

DEEPEST = 20
MOST_ALIASED_VALUES = 200_000
# A long text that is repeated counts as a value for each so many characters.
CHARACTERS_PER_VALUE = 20
# Text copied from a web page has these where YAML needs plain spaces: in the indent, and after its punctuation.
UNBREAKABLE = re.compile(r"(?:^|(?<=[:,{-]))[ \xa0]++", re.MULTILINE)
LINE_BREAK = re.compile("\r\n|[\r\n\x85\u2028\u2029]")
NOT_YAML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]")
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


@dataclass
class Document:
    """`source` has the lines of the whole file."""

    name: str
    value: object = None
    lines: dict[Path, int] = field(default_factory=dict)
    source: list[str] = field(default_factory=list)

    def error(self, fault: FieldError) -> FileError:
        """Points at the value at fault or, if it is missing, at what should hold it."""
        path = tuple(as_key(part) if isinstance(part, str) else part for part in fault.path)
        while path and path not in self.lines:
            path = path[:-1]
        line = self.lines.get(path, 1)
        advice = advice_on_meaning(self.source, line - 1, fault.field, self._at(path))
        return FileError(self.name, f"{fault.cause} ({advice})" if advice else fault.cause, line, fault.field)

    def _at(self, path: Path) -> object:
        value = self.value
        for part in path:
            if isinstance(value, dict):
                value = next((item for key, item in value.items() if as_key(key) == part), None)
            elif isinstance(value, list) and isinstance(part, int):
                value = value[part]
        return value


def read_documents(text: str, name: str, *, strict: bool = True) -> list[Document]:
    """`strict` also refuses valid YAML that drops part of a sentence."""
    text = UNBREAKABLE.sub(lambda spaces: " " * len(spaces[0]), text)
    source = LINE_BREAK.split(text)
    if unseen := NOT_YAML.search(text):
        cause = say("holds the invisible character {code}; delete it", code=f"U+{ord(unseen[0]):04X}")
        raise FileError(name, cause, text.count("\n", 0, unseen.start()) + 1)
    try:
        _check_depth(text, name)
        nodes = list(yaml.compose_all(text, Loader=_LOADER))
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        if "nesting" in (error.problem or ""):
            raise FileError(name, say("is nested deeper than {most} levels", most=DEEPEST), line) from None
        if re.match(r"[ -]*\t", "".join(source[line - 1 : line])):
            raise FileError(name, say("is indented with a tab; YAML takes only spaces"), line) from None
        line, advice = advice_on_syntax(source, error)
        raise FileError(name, say("is not valid YAML: {cause}", cause=advice), line) from None
    except (yaml.YAMLError, UnicodeError) as error:
        raise FileError(name, say("is not valid YAML: {cause}", cause=" ".join(str(error).split()))) from None
    reader = _Reader(name, source, strict=strict)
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
    def __init__(self, name: str, source: list[str], *, strict: bool) -> None:
        self.name = name
        self.source = source
        self.strict = strict
        self.seen: set[int] = set()
        self.aliased = 0
        self.lines: dict[Path, int] = {}

    def read(self, node: yaml.Node) -> Document:
        self.lines = {}
        return Document(self.name, self._value(node, ()), self.lines, self.source)

    def _value(self, node: yaml.Node, path: Path) -> object:
        line = self.lines.setdefault(path, node.start_mark.line + 1)
        self._count(node, path, line)
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, path)
        if isinstance(node, yaml.SequenceNode):
            return [self._value(item, (*path, index)) for index, item in enumerate(node.value)]
        quoted = isinstance(node, yaml.ScalarNode) and node.style
        return None if not quoted and node.value in ("", "~", "null") else node.value

    def _count(self, node: yaml.Node, path: Path, line: int, *, least: int = 1) -> None:
        if id(node) in self.seen:
            self.aliased += least + (len(node.value) // CHARACTERS_PER_VALUE if isinstance(node.value, str) else 0)
        self.seen.add(id(node))
        if self.aliased > MOST_ALIASED_VALUES or len(path) > DEEPEST:
            raise FileError(self.name, say("repeats too much through aliases"), line)

    def _mapping(self, node: yaml.MappingNode, path: Path) -> dict[str, object]:
        merged: dict[str, object] = {}
        own: dict[str, object] = {}
        for key, item in node.value:
            line = key.start_mark.line + 1
            if not isinstance(key, yaml.ScalarNode):
                raise FileError(self.name, say("a key must be a single word"), line)
            if key.value in own:
                cause, hint = say("is given twice"), advice_on_meaning(self.source, line - 1, "", None)
                raise FileError(self.name, f"{cause} ({hint or say(NEW_ENTRY)})", line, key.value)
            self._count(key, path, line, least=0)
            place = (*path, as_key(key.value))
            if self.strict and (advice := lost_text(self.source, as_key(key.value), item)):
                raise FileError(self.name, advice, line, key.value)
            self.lines[place] = line
            value = self._value(item, place)
            if key.value == "<<" and isinstance(value, dict):
                merged |= value
            else:
                own[key.value] = value
        return merged | own
