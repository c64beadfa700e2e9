"""Where the rules, grammars and sample decks are, in a checkout or in an installed wheel."""

import os
from pathlib import Path
from typing import Literal


def data_folder(name: Literal["rules", "grammar", "facts"]) -> Path:
    """The named data folder: inside the package if installed, or else in the checkout."""
    package = Path(__file__).resolve().parent
    installed = package / "data" / name
    return installed if installed.is_dir() else package.parent.parent / name


def cache_folder() -> Path | None:
    """Where to keep files that can be deleted at no loss. A user with no home has no such place."""
    home = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))  # noqa: PTH111
    return home / "termrole" if home.is_absolute() else None
