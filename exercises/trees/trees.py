"""The trees exercise. README.md says what each function must do.

Replace each `raise NotImplementedError` with your code. Keep the names and the arguments, and add any
helper functions that you like.
"""

from treedomains import listOf, oneOf, tupleOf
from treeforms import Constructor, Expr, Program, Types, Value
from treegates import FALSE, TRUE, UNDEFINED, Circuit, Gate, Node, Result, holds
from treelists import Cons, Nil, linked, unlinked
from treesolve import solve


def constructorCodes(n: int) -> list[str]:
    """A code for each of n >= 1 constructors, as strings of "0" and "1".

    No code is a prefix of another, every long enough string of bits starts with one of them, and none
    is longer than log2(n), rounded up.
    """
    raise NotImplementedError


def constructorIndex(codes: list[str], bits: str) -> int | None:
    """The index of the code that the bits start with, or None. Bits that are missing read as "0"."""
    raise NotImplementedError


def encode(types: Types, name: str, value: Value) -> Node:
    """The node for a value of the type `name`. Each flag is TRUE or FALSE."""
    raise NotImplementedError


def decode(types: Types, name: str, node: Node, model: set[int]) -> Value | None:
    """The value of type `name` that the node stands for when just the model's variables are true.

    None if there is none, because some flags match no code or a child is missing.
    """
    raise NotImplementedError


def allocate(types: Types, name: str, depth: int, first: int) -> tuple[Result, list[Gate]]:
    """An unknown of the type `name`, and its gates, numbered from `first`.

    It is defined exactly where its node stands for a value of at most that depth, and it can be each
    such value. Child i is shared by the i-th fields of all constructors.
    """
    raise NotImplementedError


def merge(selector: list[int], branches: list[tuple[str, Result]], first: int) -> tuple[Result, list[Gate]]:
    """One result that equals the branch whose code the selector starts with, and its gates.

    It is undefined where that branch is, and where no code matches. A known selector needs no gate.
    """
    raise NotImplementedError


def add(a: list[int], b: list[int], first: int) -> tuple[list[int], list[Gate]]:
    """The bits of a + b, with as many as the sum may need, and their gates."""
    raise NotImplementedError


def multiply(a: list[int], b: list[int], first: int) -> tuple[list[int], list[Gate]]:
    """The bits of a * b, with as many as the product may need, and their gates."""
    raise NotImplementedError


def equal(a: list[int], b: list[int], first: int) -> tuple[int, list[Gate]]:
    """The literal for a == b, and its gates."""
    raise NotImplementedError


def less(a: list[int], b: list[int], first: int) -> tuple[int, list[Gate]]:
    """The literal for a < b, and its gates."""
    raise NotImplementedError


def compileProgram(
    program: Program, name: str, arguments: list[Node], first: int
) -> tuple[Result, list[Gate]]:
    """The result of calling the program's function `name` on these nodes, and its gates.

    Under every assignment it agrees with running the program, also on whether it is defined. A branch
    that cannot be taken is not compiled, and no call is compiled twice.
    """
    raise NotImplementedError


def findLoop(rules: list[tuple[str, str]], width: int, steps: int) -> list[str] | None:
    """Words w0, ..., wk, each one rewrite from the last, with w0 inside wk; or None if there are none.

    1 <= k <= steps, and no word is longer than `width`. Write it as a constraint, and call `solve`.
    """
    raise NotImplementedError
