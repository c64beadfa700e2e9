import pytest

from saved_files import Reading


@pytest.fixture
def reading(write):
    """Read text or bytes as a file, without making a library."""
    return lambda content, name="export": Reading(write(name, content))
