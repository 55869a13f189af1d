"""A YAML file read into typed records, with a file, line and key for every error."""

import re
from datetime import datetime
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, TypeVar, Union, get_args, get_origin

import msgspec
import yaml

from grader.errors import SpecError, suggest
from grader.files import decode_text, read_at_most
from grader.spec.places import Key, Places

MAX_BYTES = 1 << 20
MAX_NODES = 100_000
MAX_DEPTH = 60
T = TypeVar("T")

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
# YAML takes a leading `!` for a tag. No spec uses tags, so such a list item is an example as typed.
_BANG_ITEM = re.compile(r"^( *- +)(!.*?)( +#.*)? *$", re.MULTILINE)
_TIME = re.compile(
    r"(?P<date>\d{4}-\d\d?-\d\d?)(?:(?:T|\s+)(?P<clock>\d\d?:\d\d(?::\d\d(?:\.\d+)?)?))?"
    r"\s*(?P<offset>Z|[-+]\d\d?(?::?\d\d)?)?",
    re.IGNORECASE | re.ASCII,
)
_KINDS = {
    "int": "a whole number",
    "float": "a number",
    "str": "text",
    "bool": "true or false",
    "array": "a list",
    "object": "keys with values",
    "null": "nothing",
    "datetime": "a date and time",
}


def read_document(path: Path, kind: type[T]) -> tuple[T, Places]:
    data = read_at_most(path, MAX_BYTES, SpecError)
    text = decode_text(data).replace("\xa0", " ")  # Text pasted from a web page has no-break spaces.
    text = _BANG_ITEM.sub(_quoted_item, text)
    reader = _Reader(Places(path), text)
    try:
        _refuse_deep(text, path)
        root = yaml.compose(text, _Loader)
        if root is None:
            raise reader.places.error((), "the file is empty.")
        return reader.typed(root, kind, ()), reader.places
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, path, text) from None
    except yaml.reader.ReaderError as error:
        line = text.encode()[: error.position].count(b"\n") + 1
        raise SpecError(f"{path}, line {line}: not valid YAML: {error.reason}.") from None


def _quoted_item(item: re.Match[str]) -> str:
    dash = item[1]
    example = item[2].replace("'", "''")
    return f"{dash}'{example}'"


def _refuse_deep(text: str, path: Path) -> None:
    """The composer recurses in C, so nesting is measured before it runs."""
    depth = 0
    for event in yaml.parse(text, _Loader):
        if isinstance(event, yaml.CollectionStartEvent):
            depth += 1
        elif isinstance(event, yaml.CollectionEndEvent):
            depth -= 1
        if depth > MAX_DEPTH:
            line = event.start_mark.line if event.start_mark else 0
            raise SpecError(f"{path}, line {line + 1}: nested more than {MAX_DEPTH} deep.")


def _syntax_error(error: yaml.MarkedYAMLError, path: Path, text: str) -> SpecError:
    line = error.problem_mark.line if error.problem_mark else 0
    shown = (text.split("\n") + [""])[line]
    advice = ""
    if "\t" in shown:
        advice = " Indent with spaces, not tabs."
    elif error.context_mark and error.context_mark.line != line:
        advice = f" See also line {error.context_mark.line + 1}."
    return SpecError(f"{path}, line {line + 1}: not valid YAML: {error.problem}.{advice}")


def _bare(kind: Any) -> Any:
    """The type without its constraints and without `| None`."""
    if get_origin(kind) is Annotated:
        return _bare(get_args(kind)[0])
    if get_origin(kind) in (Union, UnionType):
        options = [option for option in get_args(kind) if option is not NoneType]
        return _bare(options[0]) if len(options) == 1 else kind
    return kind


def _is_record(kind: Any) -> bool:
    return isinstance(kind, type) and issubclass(kind, msgspec.Struct)


def _items(node: yaml.Node) -> list[yaml.Node]:
    """Where a list is expected, nothing stands for an empty one, and a lone value for a list of one."""
    if isinstance(node, yaml.MappingNode):
        return [node]
    if node.tag.endswith(":null"):
        return []
    if isinstance(node, yaml.SequenceNode):
        return list(node.value)
    return [node]


class _Reader:
    def __init__(self, places: Places, text: str) -> None:
        self.places = places
        self.text = text
        self.nodes = 0
        self.constructor = yaml.constructor.SafeConstructor()
        self.fields: dict[Any, dict[str, msgspec.structs.FieldInfo]] = {}

    def typed(self, node: yaml.Node, kind: Any, key: Key) -> Any:
        bare = _bare(kind)
        inner = get_args(bare)
        if key[-1:] == ("examples",) and not _is_record(bare):
            return self.examples(node, key)
        if _is_record(bare):
            return self.record(node, bare, key)
        if get_origin(bare) is dict and inner[1] is not Any:
            entries = self.entries(node, key).items()
            return {name: self.typed(value, inner[1], (*key, name)) for name, value in entries}
        if get_origin(bare) is tuple:
            items = _items(node)
            for index, item in enumerate(items):
                self.places.lines[(*key, index)] = item.start_mark.line + 1
            return tuple(self.typed(item, inner[0], (*key, index)) for index, item in enumerate(items))
        if bare is datetime and isinstance(node, yaml.ScalarNode) and not node.tag.endswith(":null"):
            return self.time(node.value, key)
        as_typed = bare is str and isinstance(node, yaml.ScalarNode)
        value = node.value if as_typed else self.plain(node, key)
        try:
            return msgspec.convert(value, kind, strict=not isinstance(value, str))
        except msgspec.ValidationError as error:
            raise self.places.error(key, in_words(str(error), value)) from None

    def time(self, text: str, key: Key) -> datetime:
        """A date alone means the end of that day."""
        found = _TIME.fullmatch(text.strip())
        if not found:
            wanted = "a date, with a time and an offset if you like, as in 2027-01-15 17:00+01:00"
            raise self.places.error(key, f"expected {wanted}, not '{text[:60]}'.")
        date = "{:0>4}-{:0>2}-{:0>2}".format(*found["date"].split("-"))
        clock = ":".join(part.zfill(2) for part in (found["clock"] or "23:59:59").split(":"))
        offset = re.sub(r"(?<=[-+])(?=\d\b)", "0", found["offset"] or "").upper()
        try:
            return datetime.fromisoformat(f"{date} {clock}{offset}")
        except ValueError as error:
            raise self.places.error(key, f"cannot read '{text}': {error}.") from None

    def record(self, node: yaml.Node, kind: Any, key: Key) -> Any:
        if kind not in self.fields:
            self.fields[kind] = {info.encode_name: info for info in msgspec.structs.fields(kind)}
        fields = self.fields[kind]
        values = {}
        for name, value in self.entries(node, key).items():
            if name not in fields:
                raise self.places.error((*key, name), f"unknown key. {suggest(name, fields)}")
            values[fields[name].name] = self.typed(value, fields[name].type, (*key, name))
        for name, info in fields.items():
            if info.required and info.name not in values:
                raise self.places.error(key, f"the key '{name}' is missing.")
        return kind(**values)

    def entries(self, node: yaml.Node, key: Key) -> dict[str, yaml.Node]:
        self.nodes += 1
        if self.nodes > MAX_NODES or len(key) > MAX_DEPTH:
            raise self.places.error(key[:4], "its aliases expand too far.")
        if not isinstance(node, yaml.MappingNode):
            raise self.places.error(key, "expected keys with values here.")
        merged: dict[str, yaml.Node] = {}
        own: dict[str, yaml.Node] = {}
        for name, value in node.value:
            if name.tag.endswith(":merge"):
                sources = value.value if isinstance(value, yaml.SequenceNode) else [value]
                for source in sources:
                    merged = self.entries(source, (*key, 0)) | merged
                continue
            if not isinstance(name, yaml.ScalarNode):
                raise self.places.error(key, "a key must be a word.")
            place = (*key, name.value)
            first = self.places.lines.get(place)
            self.places.lines[place] = name.start_mark.line + 1
            if name.value in own:
                raise self.places.error(place, f"repeated key; it is also on line {first}.")
            own[name.value] = value
        return merged | own

    def plain(self, node: yaml.Node, key: Key) -> Any:
        if isinstance(node, yaml.MappingNode):
            return {name: self.plain(value, (*key, name)) for name, value in self.entries(node, key).items()}
        self.nodes += 1
        if self.nodes > MAX_NODES or len(key) > MAX_DEPTH:
            raise self.places.error(key[:4], "its aliases expand too far.")
        if isinstance(node, yaml.SequenceNode):
            return [self.plain(item, (*key, index)) for index, item in enumerate(node.value)]
        if node.tag.endswith(":int") and re.fullmatch(r"[-+]?0\d+", node.value):
            return int(node.value)  # YAML would read 010 as eight.
        try:
            return self.constructor.construct_object(node)
        except ValueError as error:
            raise self.places.error(key, f"cannot read '{node.value}': {error}.") from None

    def examples(self, node: yaml.Node, key: Key) -> list[str]:
        """Examples stay as typed, whether they are the lines of a block or the items of a list."""
        if isinstance(node, yaml.ScalarNode):
            first = node.start_mark.line + 1
            if node.style == "|":  # A block's text begins on the line after the bar.
                first += 1
            found = list(enumerate(node.value.split("\n"), first))
        elif isinstance(node, yaml.SequenceNode):
            found = [(item.start_mark.line + 1, self.source(item)) for item in node.value]
        else:
            raise self.places.error(key, "expected examples, one a line.")
        examples: list[str] = []
        for line, text in found:
            example = text.strip()
            if example and not example.startswith("#"):
                self.places.lines[(*key, len(examples))] = line
                examples.append(example)
        return examples

    def source(self, node: yaml.Node) -> str:
        if isinstance(node, yaml.ScalarNode):
            return str(node.value)
        return self.text[node.start_mark.index : node.end_mark.index]


def in_words(message: str, value: object) -> str:
    if message.startswith("Invalid enum"):
        return f"{value} is not a format that this version of satgrade reads."
    if message.startswith("Expected"):
        wanted = re.sub(r", got .*| \| null", "", message).removeprefix("Expected ")
        wanted = re.sub(r"`(\w+)`", lambda kind: _KINDS.get(kind[1], kind[1]), wanted)
        wanted = wanted.replace(">=", "of at least").replace("<=", "of at most").replace(">", "above")
        wanted = re.sub(r"\.0$", "", wanted)
    else:
        wanted = _KINDS["datetime"]
    found = "nothing" if value is None else repr(value)[:60]
    comma = " Write decimals with a point." if re.fullmatch(r"\d+,\d+", str(value)) else ""
    return f"expected {wanted}, not {found}.{comma}"
