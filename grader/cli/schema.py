"""`satgrade schema`."""

from grader.cli.common import OK, Arguments, Parser


def add_arguments(parser: Parser) -> None:
    """It has none of its own."""


def run(arguments: Arguments) -> int:
    from grader.spec.schema import schema_text

    print(schema_text(), end="")
    return OK
