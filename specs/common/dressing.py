"""The earlier name of `cnfs`, for the specs that import it."""

from specs.common.cnfs import *  # noqa: F403
