"""The front end of `solve`, which turns Python into programs. No task needs you to read it."""

from treefront.functions import FrontEnd

__all__ = ["FrontEnd"]
