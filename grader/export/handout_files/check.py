"""Check your work: python check.py [EXERCISE]. README.md and --help have the options."""

import os
import sys

HERE = os.path.dirname(os.path.abspath(__file__))
KIT = os.path.join(HERE, ".satgrade")

if __name__ == "__main__":
    # Any Python must get this far, so there is no newer syntax here.
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.stderr.write(
            "The checks need Python 3.11 or newer, and this is " + sys.version.split()[0] + ".\n"
        )
        sys.exit(2)
    if not os.path.isdir(KIT):
        sys.stderr.write(
            "The hidden folder .satgrade is missing. Unpack the whole handout, and work in it.\n"
        )
        sys.exit(2)
    # A file of yours that lies here must not be taken for one of Python's own modules.
    sys.path[:] = [KIT] + [each for each in sys.path if os.path.realpath(each) != os.path.realpath(HERE)]

    from grader.home.main import main

    sys.exit(main(HERE, sys.argv[1:]))
