"""The files of which an earlier release kept less than this one would."""

from termrole.store.catalog import Catalog
from termrole.store.interface import LINE_BITS
from termrole_loader.formats import FORMATS


def read_by_earlier_readers(catalog: Catalog) -> tuple[str, ...]:
    """The files that still have records in the library, and would give more if loaded again."""
    sql = f"""SELECT path, format, digest FROM source
              WHERE id IN (SELECT origin >> {LINE_BITS} FROM record) ORDER BY id"""
    latest = {path: (format, digest) for path, format, digest in catalog.run(sql)}
    return tuple(
        path
        for path, (name, digest) in latest.items()
        if not digest.endswith(FORMATS[name].revision)
    )
