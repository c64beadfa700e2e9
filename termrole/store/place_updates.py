"""Write one segment of an index of places. engines/bitmap/word_index.py reads it."""

import json

import numpy as np
import pyarrow as pa

from termrole.engines.bitmap import numbering
from termrole.engines.bitmap.exchange import Positional
from termrole.engines.bitmap.places import LAST_POSITION, POSITION_BITS
from termrole.engines.bitmap.word_index import HEAD, PAGE_BITS, SEGMENT_PAGE_BITS
from termrole.store.catalog import Catalog
from termrole.store.stage import as_stream

PACKED = "USING COMPRESSION bitpacking"  # which spares DuckDB trying the other ways


def create_places(catalog: Catalog, index: Positional) -> None:
    """A segment is `too_long` if a position in it does not fit a place. It has none then."""
    catalog.run(f"""
        CREATE TABLE {index.words} (
            segment INTEGER, too_long BOOLEAN, fields VARCHAR[], heads BLOB, long_words VARCHAR,
            starts BLOB);
        CREATE TABLE {index.places} (
            segment INTEGER {PACKED}, page BIGINT USING COMPRESSION rle, ordinal UINTEGER {PACKED},
            place UINTEGER {PACKED})
    """)


def write_places(catalog: Catalog, index: Positional, rows: str, segment: int) -> None:
    """`rows` is SQL for the words of the documents in the table `building`."""
    found = catalog.run(f"SELECT c1, max(c2) FROM {rows} GROUP BY c1 ORDER BY c1")
    if any(last > LAST_POSITION for _, last in found):
        catalog.run(f"INSERT INTO {index.words} (segment, too_long) VALUES ({segment}, true)")
    elif found:
        _write(catalog, index, rows, segment, [field for field, _ in found])


def _write(catalog: Catalog, index: Positional, rows: str, segment: int, fields: list[str]) -> None:
    catalog.run(f"""
        CREATE OR REPLACE TEMP TABLE vocabulary AS
        SELECT c3, row_number() OVER (ORDER BY c3) - 1 AS rank FROM (SELECT DISTINCT c3 FROM {rows})
    """)
    words = [word.encode() for word in catalog.column("SELECT c3 FROM vocabulary ORDER BY rank")]
    long_words = [(n, word.decode()) for n, word in enumerate(words) if len(word) >= HEAD]
    entry = f"(list_position($1, c1) - 1) * {len(words)} + rank"
    place = (
        f"((CAST(number AS BIGINT) - {segment << numbering.SEGMENT_BITS}) << {POSITION_BITS}) + c2"
    )
    sql = f"""SELECT (({entry}) << 32) + {place} AS key
        FROM {rows} JOIN building ON c0 = id JOIN vocabulary USING (c3)"""
    keys = catalog.connection.execute(sql, [fields]).fetchnumpy()["key"]
    keys.sort()
    entries = np.arange(len(fields))[:, None] * len(words) + np.arange(len(words) + 1)
    starts = keys.searchsorted(entries << 32).astype("<u4")
    heads = np.array(words, f"S{HEAD}")
    row = (segment, fields, heads.tobytes(), json.dumps(long_words), starts.tobytes())
    catalog.run(f"INSERT INTO {index.words} VALUES ($1, false, $2, $3, $4, $5)", *row)
    places = {"ordinal": np.arange(len(keys), dtype=np.uint32), "place": keys.astype(np.uint32)}
    del keys
    page = f"CAST({segment << SEGMENT_PAGE_BITS} AS BIGINT) + (ordinal >> {PAGE_BITS})"
    sql = f"INSERT INTO {index.places} SELECT {segment}, {page}, ordinal, place FROM staged"
    table = pa.table({name: _column(own) for name, own in places.items()})
    catalog.run_over(as_stream(table), sql)


def _column(numbers: "np.typing.NDArray[np.uint32]") -> pa.Array:
    """By way of its buffer, as `pa.array` would import pandas if it could."""
    return pa.Array.from_buffers(pa.uint32(), len(numbers), [None, pa.py_buffer(numbers)])
