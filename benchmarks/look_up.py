"""Hide some of MeSH's entry terms, look each up, and count how often its heading is suggested.

    python benchmarks/look_up.py DESCRIPTORS.xml.gz [SIZE [SEED]]

It uses only the public API, so the Python of an earlier release can run it too. One sample is
hidden alone. The other is hidden with every entry term that has the same words in another order
or in the plural, as MeSH lists many of those.
"""

import gzip
import random
import re
import sys
import tempfile
import time
from pathlib import Path

from lxml import etree

from termrole import Library

AT_ONCE = 20  # a question gets suggestions for so many unknown terms
Hidden = dict[str, str]  # the heading of each entry term


def bag(label: str) -> frozenset[str]:
    return frozenset(re.sub("(ies|es|s|y|e)$", "", w) for w in re.findall(r"\w+", label.lower()))


def hide(source: Path, target: Path, size: int, seed: int) -> dict[str, Hidden]:
    """Write the descriptors without two samples of their entry terms, and return the samples."""
    with gzip.open(source) as file:
        tree = etree.parse(file, etree.XMLParser(resolve_entities=False))
    entries = [
        (record.findtext("DescriptorName/String"), term.findtext("String"), record)
        for record in tree.getroot()
        for term in record.iterfind(".//Term")
    ]
    pick = random.Random(seed)
    alone = pick.sample([e for e in entries if e[0] != e[1]], size)
    wholly = pick.sample([e for e in entries if bag(e[0]) != bag(e[1])], size)
    for sample, key in ((alone, str), (wholly, bag)):
        for _, label, record in sample:
            for term in record.findall(".//Term"):
                if key(term.findtext("String")) == key(label):
                    term.getparent().remove(term)
    tree.write(target, encoding="utf-8")
    samples = {"alone": alone, "with its variants": wholly}
    return {name: {label: heading for heading, label, _ in own} for name, own in samples.items()}


def suggested(library: Library, labels: list[str]) -> dict[str, list[str]]:
    """The terms that a search suggests for each label. One that it knows after all has no entry."""
    question = "".join(f'hit(D) :- about(D, "{label}").\n' for label in labels)
    found = {}
    for warning in library.search(question, time_limit=None).warnings:
        if unknown := re.search(r'unknown term "(.*?)"(?:; nearest: (.*))?$', warning):
            bare = re.sub(r' \(from ".*?"\)', "", unknown[2] or "")
            found[unknown[1]] = re.findall(r'"(.*?)"', bare)
    return found


def main(source: str, size: str = "300", seed: str = "1") -> None:
    with tempfile.TemporaryDirectory() as folder:
        samples = hide(Path(source), reduced := Path(folder, "desc.xml"), int(size), int(seed))
        (library := Library(Path(folder, "mesh.termrole"))).load(reduced)
        print("| Hidden | Unknown | Heading first | Among three | Processor ms each |")
        for name, hidden in samples.items():
            labels, found, start = list(hidden), {}, time.process_time()
            for at in range(0, len(labels), AT_ONCE):
                found |= suggested(library, labels[at : at + AT_ONCE])
            each = 1000 * (time.process_time() - start) / len(labels)
            first, three = (
                sum(hidden[label] in terms[:most] for label, terms in found.items()) / len(found)
                for most in (1, 3)
            )
            print(f"| {name} | {len(found)} | {first:.1%} | {three:.1%} | {each:.0f} |")


if __name__ == "__main__":
    main(*sys.argv[1:])
