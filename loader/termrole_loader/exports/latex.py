"""The plain text of a BibTeX field, which may be careful LaTeX or a vendor's raw text."""

import re
from functools import cache
from typing import Any

SYMBOLS = {"textless": "<", "textgreater": ">", "textbar": "|", "textunderscore": "_"}
SYMBOLS |= {"textbackslash": "\\", "textquotesingle": "'", "textquotedbl": '"', "slash": "/"}
SYMBOLS |= {"LaTeX": "LaTeX", "TeX": "TeX", "lt": "<", "gt": ">", "textdollar": "$"}
STYLES = re.compile(
    r"(?:text|math)(?:\w\w|normal|superscript|subscript)|it|bf|em|rm|sc|sf|sl|tt|[hm]box"
    r"|\w+(?:shape|series|family|size)|small|large|relax|protect|noindent|\W"
)
TIE = re.compile(r"(?<=[^\s\\/(\[=<>])~(?=\S)")  # elsewhere it means "about", or is in a URL
DOLLARS = re.compile(r"(?<!\\)\$(?:((?:[^$\\]|\\.)*+)\$(?=(\d?)))?", re.DOTALL)


def plain(latex: str) -> str:
    """The text with its LaTeX commands, braces and dashes turned into plain Unicode."""
    text = TIE.sub(" ", latex)
    if "\\" not in text and "$" not in text:
        text = re.sub(r"``(.*?)''", "\u201c\\1\u201d", text)
        return re.sub(r"[{}]", "", text.replace("---", "\u2014").replace("--", "\u2013"))
    # Vendors leave % and & bare, which LaTeX would take for a comment and a column.
    escaped = re.sub(r"(?<!\\)([%&])", r"\\\1", _money_escaped(text))
    try:
        return str(_converter().latex_to_text(re.sub(r"(?<!\\)~", r"{\\textasciitilde}", escaped)))
    except (RecursionError, IndexError, AttributeError, TypeError, KeyError, ValueError):
        return re.sub(r"[{}]", "", latex)  # too garbled to be LaTeX, so keep its letters


def _money_escaped(text: str) -> str:
    """A dollar sign opens a formula only if another closes it, with no prose or price between."""
    parts, done = [], 0
    while found := DOLLARS.search(text, done):
        inner = found[1]
        money = (
            inner is None
            or re.search(r"(?<![\\\w{])[A-Za-z]{2,},? [A-Za-z]{2,} ", inner)
            or re.fullmatch(r" ?\d.*\s", inner, re.DOTALL)
            or (found[2] and re.fullmatch(r" ?\d[^\\^_]*", inner))
        )
        parts.append(text[done : found.start()] + (r"\$" if money else found[0]))
        done = found.start() + 1 if money else found.end()
    return "".join(parts) + text[done:]


@cache
def _converter() -> Any:
    from pylatexenc import latex2text

    def unknown(node: Any, l2tobj: Any) -> str:
        """Left to itself, pylatexenc drops a command that it does not know, with its arguments."""
        arguments = [argument for argument in getattr(node.nodeargd, "argnlist", ()) if argument]
        if arguments or STYLES.fullmatch(node.macroname):
            return str(l2tobj.nodelist_to_text(arguments))
        return f"\\{node.macroname} "

    context = latex2text.get_default_latex_context_db()
    macros = [latex2text.MacroTextSpec(name, symbol) for name, symbol in SYMBOLS.items()]
    macros.append(latex2text.MacroTextSpec("url", "%s"))
    context.add_context_category("symbols", macros=macros, prepend=True)
    context.set_unknown_macro_spec(latex2text.MacroTextSpec("", unknown))
    return latex2text.LatexNodes2Text(latex_context=context)
