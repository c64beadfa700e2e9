"""Of two records with one key, say which the library keeps.

For PubMed's records the answer does not depend on which was loaded first. Their `version` is the
version number and the revision date, then a blank and the number of facts. A deletion is an empty
record with "~" after its date, which puts it after any revision of that day.
"""

from termrole.store.catalog import Catalog
from termrole.store.interface import LINE_BITS
from termrole_loader.records import WITHDRAWN

_PUBMED = "format IN ('pubmed-xml', 'medline')"
#: NLM numbers its files in the order in which they apply: pubmed24n1220.xml.gz.
_FILE_NUMBER = r"regexp_extract(path, '(?:pubmed|medline)(\d\dn\d{4})[^/\\]*$', 1)"


def _described(records: str, source: str) -> str:
    return f"""(
        SELECT r.*, path, {_PUBMED} AS is_pubmed, {_FILE_NUMBER} AS file,
               wording = '{WITHDRAWN}' AS deletes, split_part(version, ' ', 1) AS revision,
               (revision, format = 'pubmed-xml', file, version, r.digest) AS precedence
        FROM {records} r LEFT JOIN source s ON s.id = {source})"""


def drop_outdated(catalog: Catalog, first_origin: int) -> tuple[int, list[tuple[int, str]]]:
    """Take out of `incoming` the records that give way to another.

    The table `held` has those of the library's records that have the same keys.
    Returns how many gave way to one of the library's, and warnings with their lines.
    """
    _date_deletions(catalog)
    catalog.run(f"""
        DELETE FROM incoming WHERE number IN (
            SELECT number FROM incoming
            QUALIFY row_number() OVER (PARTITION BY key ORDER BY version DESC, number DESC) > 1);
        CREATE OR REPLACE TEMP TABLE outdated AS
        SELECT number, new.line, new.key, new.deletes AND NOT held.deletes AS spares
        FROM {_described("incoming", str(first_origin >> LINE_BITS))} new
        JOIN {_described("held", f"origin >> {LINE_BITS}")} held USING (key)
        WHERE CASE
            WHEN NOT coalesce(new.is_pubmed AND held.is_pubmed, false) OR new.path = held.path
                THEN new.revision < held.revision
            WHEN (new.deletes OR held.deletes) AND new.file != '' AND held.file != ''
                THEN (new.revision[:4], new.file) < (held.revision[:4], held.file)
            ELSE new.precedence < held.precedence END
    """)
    spared = catalog.run("SELECT line, key FROM outdated WHERE spares ORDER BY line")
    count = catalog.value("DELETE FROM incoming WHERE number IN (SELECT number FROM outdated)")
    warnings = [
        (line, "nothing dates these deletions, so their PMIDs will not be loaded from later files")
        for line in catalog.column("SELECT line FROM incoming WHERE version LIKE '%-~' LIMIT 1")
    ]
    if not spared:
        return count, warnings
    some = ", ".join(key.split()[-1] for _, key in spared[:8]) + (", ..." if spared[8:] else "")
    message = f"not deleted, as the library has a later issue of them: {some}"
    return count, [(spared[0][0], message), *warnings]


def _date_deletions(catalog: Catalog) -> None:
    """A deletion has no date of its own. It takes that of the latest revision in its file.

    Failing that, it takes that of the record that it deletes; or else it outranks any revision.
    """
    if not catalog.run(f"FROM incoming WHERE wording = '{WITHDRAWN}' LIMIT 1"):
        return
    date = r"regexp_extract({}.version, '^\d+-(\d*)', 1)"
    catalog.run(f"""
        UPDATE incoming i SET version = version[:5] || coalesce(
            (SELECT nullif(max({date.format("o")}), '') FROM incoming o),
            (SELECT rpad({date.format("r")}, 8, '0') FROM held r
             WHERE r.key = i.key AND r.version != i.version),
            '') || '~'
        WHERE wording = '{WITHDRAWN}'
    """)
