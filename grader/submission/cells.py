"""Cells as one Python file that means what they mean in IPython, line for line."""

import re

from grader.source.effects import Omission
from grader.source.outline import masked
from grader.submission.code import Aside, Code, Stretch, at_margin
from grader.submission.magics import IDLE, exported_call, translated

_COLAB = "# Commented out IPython magic"
_RUN_THEIR_CELL = ("time", "capture", "prun")
_RUN_IT_APART = ("timeit", "debug", "python", "python3")
_WRITE_IT = ("writefile", "file")
_CELL_MAGIC = re.compile(r"\s*%%(\w+|!)(.*)")
_PROMPT = re.compile(r"(?:>>>|In \[\d+\]:)(?: |$)")
_CONTINUATION = re.compile(r" *\.\.\.+:?(?: |$)")
# A cell of one line may leave out the `%`.
_BARE_MAGIC = re.compile(
    r"(?:(?:cd|conda|env|ls|matplotlib|pip|pwd)|(?:cd|conda|env|load_ext|ls|matplotlib|pip|prun|run|time|timeit)"
    r" +(?!(?:and|or|if|in|is|not)\b)(?:[\w.\"'/~]|-\w).*)"
)
_OWN_NAME = re.compile(r"(?<![\w.])__name__\b(?! *=[^=])")


class Transcript:
    """Gathers the Python of one cell after another."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self.stretches: list[Stretch] = []
        self.asides: list[Aside] = []
        self.omissions: list[tuple[int, Omission]] = []

    def code(self) -> Code:
        return Code(
            "\n".join(self.lines),
            stretches=tuple(self.stretches),
            asides=tuple(self.asides),
            omissions=tuple(self.omissions),
        )

    def begin(self, cell: str, first: int = 1) -> None:
        """The lines that follow are those of this cell."""
        self.stretches.append(Stretch(len(self.lines) + 1, cell, first))

    def add_lines(self, lines: list[str]) -> None:
        for python, omission in translated(lines):
            if omission:
                self.omissions.append((len(self.lines) + 1, omission))
            self.lines.append(python)

    def add_cell(self, text: str) -> None:
        lines = _without_prompts(text.split("\n"))
        while found := _cell_magic(lines):
            index, name, words = found
            self.lines += [f"# {line}" for line in lines[: index + 1]]
            lines = lines[index + 1 :]
            if name not in _RUN_THEIR_CELL:
                self._set_aside(name, words, lines)
                return
        body = at_margin("\n".join(lines))
        if _BARE_MAGIC.fullmatch(body.strip()):
            body = re.sub(r"\w", r"%\g<0>", body, count=1)
        if lines:
            self.add_lines(_as_main(_closed(body)).split("\n"))

    def _set_aside(self, name: str, words: list[str], lines: list[str]) -> None:
        text = "\n".join(lines)
        first = len(self.lines) + 1
        left_out = f"the `%%{name}` cell was left out"
        if name in _WRITE_IT and words:
            appends = "-a" in words or "--append" in words
            self.asides.append(Aside(first, text, words[-1], appends))
        elif name in _RUN_IT_APART:
            self.asides.append(Aside(first, text))
            self.omissions.append((first - 1, Omission(left_out, code=at_margin(text))))
        elif name.lower() not in IDLE:
            self.omissions.append((first - 1, Omission(left_out, bearing="exception")))
        self.lines += [f"# {line}" for line in lines]


def _cell_magic(lines: list[str]) -> tuple[int, str, list[str]] | None:
    """The index, the name and the arguments of the `%%` line that a cell begins with."""
    for index, line in enumerate(lines):
        if magic := _CELL_MAGIC.match(line):
            words = re.findall(r""""[^"]*"|'[^']*'|\S+""", magic[2])
            return index, magic[1], [word.strip("\"'") for word in words]
        if line.strip() and not line.startswith("#"):
            break
    return None


def _without_prompts(lines: list[str]) -> list[str]:
    """As they come with code that is pasted from a console."""
    first = next((line for line in lines if line.strip()), "")
    if not _PROMPT.match(first):
        return lines
    plain = []
    for line in lines:
        prompt = _PROMPT.match(line) or _CONTINUATION.match(line)
        plain.append(line[prompt.end() :] if prompt else line)
    return plain


def _closed(text: str) -> str:
    """A string that is left open must not swallow the later cells. It is still a syntax error."""
    for ending in ("", "\n ''' ?", '\n """ ?'):
        if masked(f"{text}{ending}\n\n;").endswith(";"):
            return text + ending
    return text


def _as_main(text: str) -> str:
    """A notebook is the main program, though it is imported here."""
    if "__name__" not in text:
        return text
    for found in reversed(list(_OWN_NAME.finditer(masked(text)))[:100]):
        text = f'{text[: found.start()]}"__main__"{text[found.end() :]}'
    return text


def from_export(text: str) -> Code:
    """A notebook that Colab or nbconvert saved as Python, or Python with magics typed into it."""
    transcript = Transcript()
    lines = text.split("\n")
    bare = masked(text).split("\n")
    done = 0
    for index, line in enumerate(lines):
        if index < done:
            continue
        call = exported_call(line) if bare[index].startswith("get_ipython().run_cell_magic") else None
        if call and len(call[1]) == 3:
            name, options, body = call[1]
            transcript.add_lines(lines[done:index])
            transcript.begin(f"the cell on line {index + 1}, ")
            transcript.add_cell(f"%%{name} {options}\n{body}")
            transcript.begin("", index + 2)
            done = index + 1
        elif line.startswith(_COLAB):
            first, end = _commented_cell(lines, index + 1)
            if first < end:
                transcript.add_lines(lines[done:first])
                transcript.add_cell("\n".join(each[2:] for each in lines[first:end]))
                done = end
    transcript.add_lines(lines[done:])
    if _COLAB in text:
        _note_commented_magics(transcript)
    return transcript.code()


def _commented_cell(lines: list[str], start: int) -> tuple[int, int]:
    """Colab exports a cell that begins with `%%` as a comment, under a line that says so."""
    end = start
    while end < len(lines) and lines[end].startswith("#") and not lines[end].startswith(_COLAB):
        end += 1
    first = next((index for index in range(start, end) if lines[index].startswith("# %%")), end)
    return first, end


def _note_commented_magics(transcript: Transcript) -> None:
    """Colab's comments cannot be told from the student's own, so these stay comments."""
    for number, line in enumerate(transcript.lines, 1):
        magic = re.match(r"# +(%(\w+).*)", line)
        if magic and magic[2] not in IDLE:
            omission = Omission(f"Colab made a comment of `{magic[1][:60]}`", bearing="exception")
            transcript.omissions.append((number, omission))
