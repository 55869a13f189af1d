"""The arguments of one call, with what is needed to judge its answer."""

from msgspec import Struct


class Case(Struct, frozen=True, array_like=True, gc=False):
    args: bytes
    expected: bytes = b""
    shown: str = ""
    """An expression for arguments that are too long to print."""
    right: bytes = b""
    """The hash of an answer that has been judged right: the reference's."""
