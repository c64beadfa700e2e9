"""Links to retractions, errata and expressions of concern, in PubMed's two formats."""

import pytest

from termrole_loader.formats import FORMATS, format_of
from termrole_loader.text.source import Source

MEDLINE = """PMID- 7
TI  - Moss as a dressing.
RIN - J Bog Med. 2011 Mar;4(2):19. doi: 10.1000/bog.19. PMID:
      8
EIN - J Bog Med. 2010;3:77.
CIN - J Bog Med. 2010;3:80. PMID: 9
ECF - PMID: 5
SO  - J Bog Med. 2010;3:1.
"""
XML = """<PubmedArticleSet><PubmedArticle><MedlineCitation><PMID>7</PMID><CommentsCorrectionsList>
<CommentsCorrections RefType="RetractionIn">
<RefSource>J Bog Med. 2011 Mar;4(2):19. doi: 10.1000/bog.19</RefSource><PMID>8</PMID>
</CommentsCorrections>
<CommentsCorrections RefType="ErratumIn"><RefSource>J Bog Med. 2010;3:77</RefSource>
</CommentsCorrections>
<CommentsCorrections RefType="CommentIn"><PMID>9</PMID></CommentsCorrections>
<CommentsCorrections RefType="ExpressionOfConcernFor"><PMID>5</PMID></CommentsCorrections>
</CommentsCorrectionsList></MedlineCitation></PubmedArticle></PubmedArticleSet>
"""


@pytest.mark.parametrize("text", [MEDLINE, XML], ids=["medline", "xml"])
def test_an_amendment_is_linked_by_its_pmid_and_citation(write, text):
    source = Source(write("moss", text))
    (record,) = FORMATS[format_of(source)].read(source)
    assert [row for name, _, row in record.facts if name == "linked"] == [
        ("7", "retraction in", "8", "J Bog Med. 2011 Mar;4(2):19. doi: 10.1000/bog.19"),
        ("7", "erratum in", "", "J Bog Med. 2010;3:77"),
        ("7", "expression of concern for", "5", ""),
    ]
