"""Where the rules, grammars and sample decks are, in a checkout or in an installed wheel."""

from pathlib import Path
from typing import Literal


def data_folder(name: Literal["rules", "grammar", "facts"]) -> Path:
    """The named data folder: inside the package if installed, or else in the checkout."""
    package = Path(__file__).resolve().parent
    installed = package / "data" / name
    return installed if installed.is_dir() else package.parent.parent / name
