"""The engine. Data moves one way through it:

    spec -> cases -> sandbox (runs a submission) -> verdicts -> marks -> result -> reports

Nothing is imported here, so that each command pays only for the stages that it uses.
"""

__version__ = "0.1.0"
