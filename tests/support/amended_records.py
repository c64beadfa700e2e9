"""Made-up records that have been retracted or otherwise amended, and their notices."""


def medline(pmid, title, *more, revised=2020):
    """One record of MEDLINE text. Each of `more` is a whole line, such as "PT  - Review"."""
    lines = [f"PMID- {pmid}", f"LR  - {revised}0102", f"TI  - {title}", *more, "SO  - Bog Med."]
    return "\n".join(lines) + "\n\n"


def vendors(title, doi="10.1000/moss"):
    """A vendor's record without a PMID, so that its id is a made one."""
    return f"TY  - JOUR\nTI  - {title}\nDO  - {doi}\nER  - \n"


TITLE = "Moss as a dressing for the wounds of peat cutters"
DOI = "LID - 10.1000/moss [doi]"
PAPER = medline(7, TITLE, DOI)
RETRACTED = medline(7, TITLE, DOI, "RIN - Bog Med. 2024;7:1. PMID: 8", revised=2024)
NOTICE = medline(8, "Notice to readers", "PT  - Retraction Notice", "ROF - Bog Med. 1:1. PMID: 7")
