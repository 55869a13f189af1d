"""Hiding a student's name, and their group's, wherever it stands in a piece of a page."""

import html
import re
from collections.abc import Sequence

from markupsafe import Markup, escape

from grader.classroom.intake.roster import Student, as_shown, unaccented
from grader.text import printable

_HIDDEN = "▇▇▇"
_SHORTEST_WORD = 3
_SHORTEST_ID = 4
_TEXT_BETWEEN_TAGS = re.compile(r"(<[^>]*>)|([^<]+)")
_COMMENT_OR_STRING = re.compile(r'<span class="[cs]">[^<]*</span>')


class Veil:
    """With no students it hides nothing."""

    def __init__(self, students: Sequence[Student] = ()) -> None:
        names: set[str] = set()
        for student in students:
            for name in map(as_shown, (student.name, student.filed_as)):
                for spelling in (name, unaccented(name)):
                    words = re.findall(r"[^\W\d_]+", spelling)
                    names.update(
                        [spelling, "".join(words), "".join(reversed(words))] if words[1:] else [spelling]
                    )
                    names.update(word for word in words if len(word) >= _SHORTEST_WORD)
            ids = (student.id, student.email, student.group, *student.aliases)
            names.update(each for each in ids if len(each) >= _SHORTEST_ID)
        longest_first = sorted(filter(None, map(printable, names)), key=len, reverse=True)
        choices = "|".join(map(re.escape, longest_first))
        self._names = re.compile(rf"(?<![^\W_])(?:{choices})(?![^\W_])", re.IGNORECASE) if choices else None

    def over(self, piece: str) -> Markup:
        """Text, or HTML of our own making."""
        markup = piece if isinstance(piece, Markup) else escape(printable(piece, 10_000))
        return Markup(_TEXT_BETWEEN_TAGS.sub(self._hide, markup)) if self._names else markup

    def over_code(self, line: Markup) -> Markup:
        """Only in comments and strings, or Max's `max` would go too."""
        if not self._names:
            return line
        return Markup(_COMMENT_OR_STRING.sub(lambda found: str(self.over(Markup(found[0]))), line))

    def _hide(self, found: re.Match[str]) -> str:
        tag, text = found.groups()
        return tag or (str(escape(self._names.sub(_HIDDEN, html.unescape(text)))) if self._names else text)
