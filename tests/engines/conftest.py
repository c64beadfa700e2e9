import pytest

from termrole.engines.bitmap import numbering, word_index
from termrole.store import bitmap_updates, place_updates, segments


@pytest.fixture
def small_segments(monkeypatch):
    for module in (numbering, bitmap_updates, segments):
        monkeypatch.setattr(module, "SEGMENT_BITS", 3)
    monkeypatch.setattr(segments, "SEGMENT_SIZE", 8)
    monkeypatch.setattr(segments, "MOST_ALIKE", 2)
    for module in (word_index, place_updates):
        monkeypatch.setattr(module, "PAGE_BITS", 2)
