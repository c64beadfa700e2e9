"""The errors that termrole raises on purpose."""

from termrole_loader.faults import Fault, InputError, TermroleError

__all__ = ["Fault", "InputError", "LimitError", "TermroleError"]


class LimitError(TermroleError):
    """A question ran out of time or memory."""
