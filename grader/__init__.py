"""The engine. docs/architecture.md has its layers, each of which imports only from those below it.

No stage is imported here, so that each command pays only for the ones that it uses.
"""

import sys

from grader.moved import OldNames

__version__ = "0.1.0"

sys.meta_path.insert(0, OldNames())
