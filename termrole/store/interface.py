"""What the store gives to the rules, and what it reads back from them.

The facts that files state are listed in the loader's `schema.py`.
"""

from typing import NamedTuple

from termrole.logic.syntax import Predicate
from termrole_loader.text.strings import PUNCTUATION, RESPELLINGS
from termrole_loader.values import Kind

LINE_BITS = 32  # an origin is a source's id, and a line in the bits below it

DOCUMENT = Predicate.of("document(Document)")
FOLDED_TEXT = Predicate.of("folded(Text, Key)")
TEXT_CARD = Predicate.of("text_card(Document, Sequence, Text)")
MERGED = Predicate.of("merged_into(Entry, Document, Rank)")
RESPELT = Predicate.of("respelt(Key, Part, OtherKey)")

# What rules/documents/ is told of records that may be one paper
ENTRY = Predicate.of("entry(Entry, Document, Rank)")
DECIDED = Predicate.of("decided(One, Other, Verdict)")
COMPARED = Predicate.of("compared(One, Other)")
GRADE = Predicate.of("grade(One, Other, Field, Grade)")
ODD_WORD = Predicate.of("odd_word(One, Other, Word)")
CITES = Predicate.of("cites(Entry, Title, Authors, Place)")
WENT_BY = Predicate.of("went_by(Entry, Document)")


class View(NamedTuple):
    """Facts that are read off the library's own tables, if it has the table of `needs`."""

    kinds: tuple[Kind, ...]
    sql: str
    needs: Predicate | None = None


OWN_FACTS = "<facts>"  # in a view, the facts of `needs`, with those that merges have hidden
_NUMBER, _STRING = Kind.NUMBER, Kind.STRING
_SENT = "FROM notice JOIN run ON run = id WHERE profile != ''"  # see ledger.py
_RESPELT = " UNION ALL ".join(
    f"SELECT c1 c0, '{old}' c1,"
    f" trim(regexp_replace(replace(f.c1, '{old}', '{new}'), ' +', ' ', 'g'))"
    f" c2 FROM fact_folded_2 f WHERE contains(f.c1, '{old}')"
    for old, new in RESPELLINGS
)
_BARE = f"""(SELECT DISTINCT c1 AS key, trim(regexp_replace(c1, '{PUNCTUATION}+', ' ', 'g')) AS bare
    FROM fact_folded_2)"""
_RESPELT += f""" UNION ALL SELECT one.key, ',', other.key FROM {_BARE} one JOIN {_BARE} other
    ON one.bare = other.bare AND one.key != other.key"""
VIEWS = {
    RESPELT: View((_STRING,) * 3, _RESPELT, FOLDED_TEXT),
    Predicate.of("merged(Entry, Document, Rank)"): View(
        (_STRING, _STRING, _NUMBER),
        "SELECT CAST(c0 AS VARCHAR) c0, CAST(c1 AS VARCHAR) c1, CAST(c2 AS INTEGER) c2"
        " FROM kept_merged_into_3",
        MERGED,
    ),
    Predicate.of("batch(Document, Batch)"): View(
        (_STRING, _NUMBER),
        "SELECT c0, batch c1 FROM fact_document_1 JOIN record ON record = id",
        DOCUMENT,
    ),
    Predicate.of("id_number(Document, Number)"): View(
        (_STRING, _NUMBER),
        "SELECT c0, CAST(c0 AS INTEGER) c1 FROM fact_document_1"
        " WHERE regexp_full_match(c0, '[0-9]{1,9}')",
        DOCUMENT,
    ),
    Predicate.of("came_in(Document, File)"): View(
        (_STRING, _NUMBER),
        f"SELECT c0, CAST(origin >> {LINE_BITS} AS INTEGER) c1 FROM fact_document_1",
        DOCUMENT,
    ),
    Predicate.of("loaded_on(File, Date)"): View(
        (_NUMBER, _NUMBER), "SELECT id c0, CAST(strftime(day, '%Y%m%d') AS INTEGER) c1 FROM source"
    ),
    Predicate.of("last_batch(Batch)"): View(
        (_NUMBER,), "SELECT coalesce(max(last_batch), 0) c0 FROM run"
    ),
    Predicate.of("sent(Recipient, Document, Profile, Day)"): View(
        (_STRING,) * 4, f"SELECT recipient c0, document c1, profile c2, stamp[:10] c3 {_SENT}"
    ),
    Predicate.of("undelivered(Recipient, Document)"): View(
        (_STRING,) * 2, f"SELECT recipient c0, document c1 {_SENT} AND NOT delivered"
    ),
    Predicate.of("sent_in(Recipient, Document, Month)"): View(
        (_STRING,) * 3, f"SELECT recipient c0, document c1, stamp[:7] c2 {_SENT}"
    ),
    Predicate.of("sent_term(Recipient, Document, Term)"): View(
        (_STRING,) * 3, "SELECT recipient c0, document c1, unnest(terms) c2 FROM notice"
    ),
    Predicate.of("told_of_retraction(Recipient, Document)"): View(
        (_STRING,) * 2, "SELECT recipient c0, document c1 FROM notice WHERE profile = ''"
    ),
    Predicate.of("word_waiting(Recipient, Document)"): View(
        (_STRING,) * 2,
        "SELECT recipient c0, document c1 FROM notice WHERE profile = '' AND NOT delivered",
    ),
    Predicate.of("rating_order(Recipient, Document, Place)"): View(
        (_STRING, _STRING, _NUMBER),
        "SELECT c0, c1, CAST(row_number() OVER (ORDER BY record) AS INTEGER) c2 FROM fact_rating_3",
        Predicate("rating", 3),
    ),
    Predicate.of("title_tag(Document, Tag)"): View(
        (_STRING,) * 2,
        """SELECT c0, lower(unnest([regexp_extract(c2, '{0}', 1), regexp_extract(c2, '{1}', 1)])) c1
        FROM {2} WHERE c1 = 'title' AND regexp_matches(c2, '{0}|{1}')""".format(
            r"^[\[(]?([A-Za-z ]+?) ?(?:[:\])]| [-\x{2013}\x{2014}] )",  # Tag: or [Tag] at the start
            # (Tag. See vol. 3), [Tag J Foo. 2010;3:1], or [Tag] at the end
            r"[\[(]([A-Za-z ]+? in\b|[A-Za-z ]+)(?:\. See |[\])]\.?$| [A-Z].*\d{4})",
            OWN_FACTS,
        ),
        Predicate("text", 3),
    ),
}
