"""How much one submission may hold, and cost to read."""

import time
from dataclasses import dataclass, field

from grader.errors import SubmissionError

MAX_FILE_BYTES = 1 << 20
MAX_NOTEBOOK_BYTES = 20 << 20
MAX_SOURCE_BYTES = 5 << 20
MAX_UNPACKED_BYTES = 50 << 20
MAX_ZIP_BYTES = 200 << 20
MAX_ENTRIES = 20_000
MAX_FILES = 500
MAX_ZIP_DEPTH = 3
MAX_FOLDER_DEPTH = 20
MAX_DATA_BYTES = 8 << 20
MAX_ALL_DATA_BYTES = 20 << 20
MAX_DATA_FILES = 500
MAX_SECONDS = 10


@dataclass
class Quota:
    """Refuses a submission as soon as it passes a limit."""

    label: str
    entries: int = 0
    unpacked: int = 0
    begun: float = field(default_factory=time.thread_time)

    def refusal(self, problem: str) -> SubmissionError:
        return SubmissionError(f"{self.label} {problem}.")

    def count(self, entries: int) -> None:
        self.entries += entries
        if self.entries > MAX_ENTRIES:
            raise self.refusal(f"has more than {MAX_ENTRIES:,} files and folders")
        if time.thread_time() - self.begun > MAX_SECONDS:
            raise self.refusal(f"takes more than the limit of {MAX_SECONDS} s to unpack")

    def unpack(self, size: int) -> None:
        self.unpacked += size
        if self.unpacked > MAX_UNPACKED_BYTES:
            raise self.refusal(f"unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MB")

    def check_depth(self, name: str) -> None:
        if name.count("/") > MAX_FOLDER_DEPTH:
            raise self.refusal(f"has folders nested more than {MAX_FOLDER_DEPTH} deep")

    def check_archive(self, size: int) -> None:
        if size > MAX_ZIP_BYTES:
            raise self.refusal(f"is larger than the limit of {MAX_ZIP_BYTES >> 20} MB")
