"""Random Python functions in the front end's subset. They are well typed, and their recursion ends."""

import linecache
import random
from collections.abc import Collection
from dataclasses import dataclass
from enum import Enum
from typing import Any

from treelists import Cons, List, Nil


@dataclass(frozen=True)
class Z:
    pass


@dataclass(frozen=True)
class S:
    pred: "Nat"


@dataclass(frozen=True)
class Leaf:
    pass


@dataclass(frozen=True)
class Fork:
    left: "Tree"
    right: "Tree"


class Hue(Enum):
    RED, GREEN, BLUE = range(3)


@dataclass(frozen=True)
class Line:
    length: int


@dataclass(frozen=True)
class Box:
    full: bool
    hue: Hue


Nat = Z | S
Tree = Leaf | Fork
Pair = tuple[bool, Hue]
Bools = List[bool]

HINTS: dict[str, Any] = {"bool": bool, "int": int, "hue": Hue, "nat": Nat, "list": Bools, "tree": Tree}
HINTS |= {"shape": Line | Box | None, "pair": Pair}
FORMS: dict[str, list[tuple[str, list[str]]]] = {
    "bool": [("False", []), ("True", [])],
    "int": [("0", []), ("1", []), ("2", []), ("5", [])],
    "hue": [("Hue.RED", []), ("Hue.GREEN", []), ("Hue.BLUE", [])],
    "nat": [("Z()", []), ("S({})", ["nat"])],
    "list": [("Nil()", []), ("Cons({}, {})", ["bool", "list"])],
    "tree": [("Leaf()", []), ("Fork({}, {})", ["tree", "tree"])],
    "shape": [("None", []), ("Line({})", ["int"]), ("Box({}, {})", ["bool", "hue"])],
    "pair": [("({}, {})", ["bool", "hue"])],
}
FIELDS = [("nat", ".pred", "nat"), ("list", ".head", "bool"), ("list", ".tail", "list")]
FIELDS += [("tree", ".right", "tree"), ("shape", ".length", "int"), ("shape", ".hue", "hue")]
FEATURES = ("partial", "recursion", "numbers", "higher", "statements")

Names = dict[str, str]  # the type of each name; "bool>nat" is that of a function


class Writer:
    """Writes one program. Its last function is `top`."""

    def __init__(self, rng: random.Random, features: Collection[str], size: int) -> None:
        self.rng, self.features, self.size = rng, features, size
        self.types = [t for t in FORMS if "numbers" in features or t not in ("int", "shape")]
        self.types += ["bool", *["int"] * 4 * ("numbers" in features)]
        self.functions: list[tuple[str, list[str], str]] = []
        self.smaller: list[str] = []  # what the function being written may call itself on
        self.current: tuple[str, list[str], str] = ("", [], "")
        self.lines: list[str] = []
        self.count = 0

    def program(self, parameters: list[str], result: str) -> str:
        for i in range(self.rng.randint(bool({"recursion", "higher"} & set(self.features)), self.size)):
            kinds = [self.rng.choice(parameters + self.types[:2]) for _ in range(self.rng.randint(1, 2))]
            if "recursion" in self.features:
                kinds[0] = self.rng.choice([t for t in parameters if t in ("nat", "list", "tree")] or ["nat"])
            if self.has("higher", 0.7):
                kinds.append(f"{self.rng.choice(['bool', kinds[0]])}>{self.rng.choice(['bool', result])}")
            self.function(f"f{i}", kinds, self.rng.choice([result, result, "bool"]))
        self.function("top", parameters, result)
        return "\n".join(self.lines) + "\n"

    def has(self, feature: str, chance: float) -> bool:
        return feature in self.features and self.rng.random() < chance

    def name(self, names: Names, kind: str) -> str:
        self.count += 1
        names[name := f"v{self.count}"] = kind
        return name

    def function(self, name: str, kinds: list[str], result: str) -> None:
        names: Names = {}
        self.current = (name, kinds, result)
        self.lines.append(f"def {name}({', '.join(self.name(names, kind) for kind in kinds)}):")
        if "recursion" in self.features and name != "top":
            self.lines.append(f"    match {next(iter(names))}:")
            for form, fields in FORMS[kinds[0]]:
                inner = dict(names)
                parts = [self.name(inner, kind) for kind in fields]
                self.smaller = [part for part in parts if inner[part] == kinds[0]]
                self.lines.append(f"        case {form.format(*parts)}:")
                self.block(inner, result, self.size - 1, 3, True)
            self.smaller = []
        else:
            self.block(names, result, self.size, 1, True)
        self.functions.append(self.current)

    def block(self, names: Names, result: str, size: int, level: int, last: bool) -> bool:
        """Statements, which end the function if `last`. True if they are sure to run on into what follows."""
        rng, indent, forked = self.rng, "    " * level, False
        while size and self.has("statements", 0.45):
            if rng.random() < 0.5:
                self.fork(names, result, size - 1, level, False)
                forked = True
            else:
                self.assign(names, indent)
        if self.has("partial", 0.08):
            self.lines.append(f"{indent}assert {self.expression(names, 'bool', 1)}")
        if level > 1 and self.has("partial", 0.08):
            self.lines.append(f"{indent}raise ValueError")
        elif not last and rng.random() < 0.8:
            self.assign(names, indent)
            return not forked
        elif size and rng.random() < 0.6:
            self.fork(names, result, size - 1, level, last)
        else:
            self.lines.append(f"{indent}return {self.expression(names, result, 2)}")
        return False

    def assign(self, names: Names, indent: str) -> None:
        """To a new name, or to one that no lambda captures: those start with m."""
        kind = self.rng.choice([*self.types, *["bool>bool"] * 2 * ("higher" in self.features)])
        value = self.expression(names, kind, 2)
        name = f"m{kind}" if ">" not in kind and self.rng.random() < 0.7 else self.name(names, kind)
        names[name] = kind
        self.lines.append(f"{indent}{name} = {value}")

    def fork(self, names: Names, result: str, size: int, level: int, last: bool) -> None:
        rng, indent, scopes, runs_on = self.rng, "    " * level, [], []
        if rng.random() < 0.3:
            for head in [f"if {self.condition(names, 2)}:", "else:"][: 2 if last else rng.randint(1, 2)]:
                self.lines.append(indent + head)
                scopes.append(dict(names))
                runs_on.append(self.block(scopes[-1], result, size, level + 1, last))
        else:
            kinds = [self.nearby(names) for _ in range(1 + self.has("statements", 0.3))]
            self.lines.append(f"{indent}match {', '.join(self.expression(names, k, 1) for k in kinds)}:")
            for i in range(rng.randint(1, 3)):
                scopes.append(dict(names))
                patterns = ", ".join(
                    self.pattern(scopes[-1], kind, 2, j == 0) for j, kind in enumerate(kinds)
                )
                guard = f" if {self.condition(scopes[-1], 1)}" if i and self.has("statements", 0.3) else ""
                self.lines.append(f"{indent}    case {patterns}{guard}:")
                runs_on.append(self.block(scopes[-1], result, size, level + 2, last))
            if not self.has("partial", 0.5):
                self.lines.append(f"{indent}    case _:")
                self.block(dict(names), result, size, level + 2, last)
        if runs_on[0] and self.has("partial", 0.5):  # a name that only some paths assign
            names |= {name: kind for name, kind in scopes[0].items() if name[0] == "m"}

    def nearby(self, names: Names) -> str:
        return self.rng.choice([kind for kind in names.values() if ">" not in kind] or ["bool"])

    def pattern(self, names: Names | None, kind: str, size: int, refutable: bool) -> str:
        """Without `names`, it binds none."""
        if not refutable and (not size or self.rng.random() < 0.6):
            return "_" if names is None else self.name(names, kind)
        if size and self.has("statements", 0.2):
            either = (
                f"({self.pattern(None, kind, size - 1, True)} | {self.pattern(None, kind, size - 1, True)})"
            )
            return either if names is None else f"({either} as {self.name(names, kind)})"
        form, fields = self.rng.choice(FORMS[kind])
        return form.format(*(self.pattern(names, field, max(size - 1, 0), False) for field in fields))

    def condition(self, names: Names, size: int) -> str:
        return self.expression(names, self.nearby(names) if self.has("statements", 0.2) else "bool", size)

    def expression(self, names: Names, kind: str, size: int) -> str:
        rng = self.rng

        def sub(wanted: str) -> str:
            return self.expression(names, wanted, max(size - 1, 0))

        own = [name for name in names if names[name] == kind]
        if size and rng.random() < 0.15:
            return f"({sub(kind)} if {self.condition(names, size - 1)} else {sub(kind)})"
        if ">" in kind:
            if own and rng.random() < 0.5:
                return rng.choice(own)
            inner = {name: names[name] for name in names if name[0] != "m"}
            parameter, result = kind.split(">")
            return f"(lambda {self.name(inner, parameter)}: {self.expression(inner, result, min(size, 1))})"
        calls = [(f, [""], kinds) for f, kinds, result in self.functions if result == kind]
        calls += [(f, [""], [k.split(">")[0]]) for f, k in names.items() if k.endswith(f">{kind}")]
        if self.smaller and self.current[2] == kind:
            calls += [(self.current[0], [f"{part}, " for part in self.smaller], self.current[1][1:])] * 3
        if size and calls and rng.random() < 0.6:
            callee, firsts, kinds = rng.choice(calls)
            return f"{callee}({rng.choice(firsts)}{', '.join(map(sub, kinds))})"
        fields = [(whole, field) for whole, field, k in FIELDS if k == kind and whole in names.values()]
        if size and fields and self.has("partial", 0.3):
            whole, field = rng.choice(fields)
            return sub(whole) + field
        if size and kind in ("bool", "int") and rng.random() < 0.75:
            form, kinds = rng.choice(self.operators(kind, self.nearby(names)))
            return f"({form.format(*map(sub, kinds))})"
        if own and rng.random() < (0.55 if size else 0.85):
            return rng.choice(own)
        form, kinds = rng.choice(FORMS[kind] if size else [f for f in FORMS[kind] if kind not in f[1]])
        return form.format(*map(sub, kinds))

    def operators(self, kind: str, near: str) -> list[tuple[str, list[str]]]:
        ints = ["int", "int"]
        if kind == "int":
            extra = [("{} or {}", ints), ("min({}, {})", ints), ("{} + {}", ["bool", "int"])]
            return [("{} + {}", ints), ("{} * {}", ints)] * 2 + extra * ("statements" in self.features)
        found = [("{} and {}", ["bool"] * 2), ("{} or {}", ["bool"] * 2), ("not {}", ["bool"])]
        found += [("{} == {}", [near] * 2)]
        if "numbers" in self.features:
            found += [(f"{{}} {op} {{}}", ints) for op in ("<", "<=", ">", ">=", "==", "!=")]
        if "statements" in self.features:
            found += [("{} in ({}, {})", [near] * 3), ("isinstance({}, S | Cons | Box | int)", [near])]
            found += [("{}[0]", ["pair"]), ("{} is not Hue.RED", ["hue"]), ("{} < {} <= {}", ["bool"] * 3)]
        return found


def write(rng: random.Random, features: Collection[str], size: int) -> tuple[str, list[str], str]:
    """The source of a program, with the types of `top`'s parameters and of its result."""
    writer = Writer(rng, features, size)
    parameters = [rng.choice(writer.types) for _ in range(rng.randint(1, 2))]
    if "recursion" in features:
        parameters[0] = rng.choice(["nat", "list", "tree"])
    result = rng.choice([*parameters, "bool", rng.choice(writer.types)])
    return writer.program(parameters, result), parameters, result


def load(source: str, name: str = "top") -> Any:
    """The function of that name in the source, where `inspect` can find its text."""
    file = f"generated{len(linecache.cache)}_{abs(hash(source))}.py"
    linecache.cache[file] = (len(source), None, source.splitlines(keepends=True), file)
    names = {cls.__name__: cls for cls in (Z, S, Leaf, Fork, Hue, Line, Box, Nil, Cons)}
    exec(compile(source, file, "exec"), names)
    return names[name]
