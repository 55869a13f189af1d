"""The steps of a termination proof, as plain data, and how they are written out."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

M = TypeVar("M")
V = TypeVar("V")


@dataclass(frozen=True)
class PathOrder:
    precedence: tuple[str, ...]  # highest first
    status: dict[str, tuple[int, ...] | None]  # the positions in the order of comparison; None for multiset


@dataclass(frozen=True)
class Affine(Generic[M, V]):
    """The function M1 x1 + ... + Mn xn + c. A matrix is a tuple of rows."""

    matrices: M
    constant: V


@dataclass(frozen=True)
class Interpretation:
    dimension: int
    functions: dict[str, Affine[Any, Any]]


@dataclass(frozen=True)
class Model:
    size: int
    values: dict[tuple[str, tuple[int, ...]], int]  # for each symbol and values of its arguments


@dataclass(frozen=True)
class Step:
    """An order in which no rule grows. With a model, it is an order for the labelled rules."""

    order: PathOrder | Interpretation
    model: Model | None = None


def labelledName(symbol: str, args: Sequence[int]) -> str:
    return f"{symbol}[{','.join(map(str, args))}]"


def showModel(model: Model) -> list[str]:
    rows: dict[str, list[str]] = {}
    for (symbol, args), value in model.values.items():
        rows.setdefault(symbol, []).append(f"{_call(symbol, list(map(str, args)))} = {value}")
    return [", ".join(row[i : i + 4]) for row in rows.values() for i in range(0, len(row), 4)]


def showOrder(order: PathOrder | Interpretation, symbols: dict[str, int]) -> list[str]:
    """What the order says of these symbols, which come with their arities."""
    if isinstance(order, Interpretation):
        return [_showFunction(symbol, order.functions[symbol]) for symbol in symbols]
    lines = [" > ".join(symbol for symbol in order.precedence if symbol in symbols)]
    for symbol in (symbol for symbol, arity in symbols.items() if arity > 1):
        turns = ", ".join(str(i + 1) for i in order.status[symbol] or ())
        lines.append(f"{symbol}: " + (f"lexicographic, by arguments {turns}" if turns else "multiset"))
    return lines


def _showFunction(symbol: str, f: Affine[Any, Any]) -> str:
    names = [f"x{i + 1}" for i in range(len(f.matrices))]
    parts = [f"{_showMatrix(matrix)} {name}" for matrix, name in zip(f.matrices, names, strict=True)]
    parts.append(_showMatrix([[n] for n in f.constant]))
    return f"{_call(symbol, names)} = {' + '.join(parts)}"


def _showMatrix(rows: Sequence[Sequence[int]]) -> str:
    text = "; ".join(" ".join(map(str, row)) for row in rows)
    return f"[{text}]" if len(rows) > 1 else text


def _call(symbol: str, args: list[str]) -> str:
    return f"{symbol}({', '.join(args)})" if args else symbol
