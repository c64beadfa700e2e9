"""A tape plan as a run book, and as a flow chart."""

import textwrap
from collections.abc import Iterator
from html import escape

from termrole.engines.tape.run_book import LOADS_LISTED, Mount, Sheet, TapePlan
from termrole_loader.text.strings import counted

CHART_WIDTH, BOX_X, BOX_WIDTH, FILE_HEIGHT, LINE = 900, 290, 320, 56, 15
PAGE_WIDTH, SUMMARY_LINES, NOTES_IN_A_BOX = 100, 16, 12


def duration(seconds: float) -> str:
    """A time in the unit that suits it: "45 s", "12 min" or "3.5 h"."""
    if seconds < 90:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:,.1f} h"


def _summary(plan: TapePlan) -> tuple[str, str]:
    storage = counted(plan.drives, "drive") if plan.drives else "cards only"
    written = (
        f"{plan.tape_feet:,} ft of tape written"
        if plan.drives
        else f"{counted(plan.cards, 'card')} punched"
    )
    return (
        f"{plan.machine}: {plan.core:,} characters of core, {storage}",
        f"{counted(len(plan.passes), 'pass', 'passes')}, about {duration(plan.seconds)}, {written}",
    )


def _heading(sheet: Sheet, within: str = "") -> str:
    loads = f", load {sheet.load} of {sheet.loads:,}" if sheet.loads > 1 else ""
    return f"Pass {within}{sheet.number}: {sheet.kind}{loads}"


def _notes(sheet: Sheet) -> list[str]:
    repeat = [f"repeat until nothing is added to {sheet.repeats}"] if sheet.repeats else []
    return [*sheet.steps, *repeat]


def _amount(mount: Mount) -> str:
    return counted(mount.reels, "reel") if mount.reels else counted(mount.cards, "card")


def run_book(plan: TapePlan) -> str:
    """A plan as text for the operator: a summary, each pass in full, and then the contingencies."""
    lines = [*_summary(plan), *([f"Simulated: {plan.run}"] if plan.run else [])]
    shown = [s for n, s in enumerate(plan.passes) if n < SUMMARY_LINES or s.overflows]
    lines += [""] * bool(shown) + [_line(sheet) for sheet in shown]
    if rest := len(plan.passes) - len(shown):
        lines.append(f"     and {rest:,} more")
    for sheet in plan.passes:
        lines += _in_full(sheet)
    for sheet in (sheet for sheet in plan.passes if sheet.contingency):
        lines += _contingency(sheet)
    return "\n".join([*lines, ""])


def _contingency(sheet: Sheet) -> list[str]:
    """In full if the run needed it. Otherwise in brief, with the rules that its passes apply."""
    passes, heading = sheet.contingency, f"Contingency for pass {sheet.number}"
    if sheet.overflows:
        return ["", heading, *(x for own in passes for x in _in_full(own, f"{sheet.number}."))]
    time = duration(sum(own.seconds for own in passes))
    listed = "; ".join(
        f"{sheet.number}.{own.number}\xa0{_applied(own) or own.kind}" for own in passes
    )
    lines = textwrap.wrap(listed, PAGE_WIDTH, initial_indent="  ", subsequent_indent="  ")
    heading += f": {counted(len(passes), 'pass', 'passes')}, about {time}"
    return ["", heading, *(line.replace("\xa0", " ") for line in lines)]


def _applied(sheet: Sheet) -> str:
    return ", ".join(dict.fromkeys(rule.split()[0] for rule in sheet.rules))


def _line(sheet: Sheet) -> str:
    (output,) = sheet.outputs
    work = textwrap.shorten(_applied(sheet) or sheet.steps[0], 48, placeholder=" ...")
    true = "" if output.true_records is None else f" (true: {output.true_records:,})"
    written = f"{output.records:,} written{true}" + (", OVERFLOWED" if sheet.overflows else "")
    if sheet.load < sheet.loads <= LOADS_LISTED:
        written = f"load {sheet.load} of {sheet.loads}"
    return f"{sheet.number:>3}  {sheet.kind:<8} {work:<48} {duration(sheet.seconds):>7}  {written}"


def _in_full(sheet: Sheet, within: str = "") -> list[str]:
    lines = ["", f"{_heading(sheet, within)}, about {duration(sheet.seconds)}"]
    for label, mounts in (("read", sheet.inputs), ("write", sheet.outputs)):
        lines += (
            f"  {label:<6} {m.unit:<9} {m.file}: "
            f"{counted(m.records, 'record')} of {m.width}, {_amount(m)}{_true_amount(m)}"
            for m in mounts
        )
    parts = ", ".join(f"{name} {size:,}" for name, size in sheet.core_map.items())
    if sheet.unassembled:
        parts += f" (allowances, as {sheet.unassembled} cannot yet be assembled)"
    details = {
        "do": _notes(sheet),
        "core": [f"{sheet.core_used:,}: {parts}"] if sheet.core_used else [],
        "rules": ["; ".join(sheet.rules)],
        "else": [sheet.overflow],
        "run": [] if sheet.times_run in (None, 1) else [counted(sheet.times_run or 0, "time")],
        "halted": ["an area filled, so the contingency was run"] if sheet.overflows else [],
    }
    for label, texts in details.items():
        for number, text in enumerate(texts):
            start = f"  {'' if number else label:<7}"
            lines += textwrap.wrap(
                text, PAGE_WIDTH, initial_indent=start, subsequent_indent=" " * 13
            )
    return lines


def _true_amount(mount: Mount) -> str:
    if mount.true_records is None:
        return ""
    cards = "" if mount.true_cards is None else f", {counted(mount.true_cards, 'card')}"
    return f" (true: {counted(mount.true_records, 'record')}{cards})"


def flow_chart(plan: TapePlan) -> str:
    """A plan as SVG: a box for each pass, with inputs on the left and outputs on the right."""
    title, totals = _summary(plan)
    parts = [_text(CHART_WIDTH / 2, 28, title, "title"), _text(CHART_WIDTH / 2, 48, totals)]
    top = 72.0
    for sheet in plan.passes:
        notes = [line for note in _notes(sheet) for line in textwrap.wrap(note, 46)]
        notes[NOTES_IN_A_BOX:] = ["..."] * (len(notes) > NOTES_IN_A_BOX)
        box = 54 + LINE * len(notes)
        height = max(box, FILE_HEIGHT * len(sheet.inputs), FILE_HEIGHT * len(sheet.outputs))
        middle = top + height / 2
        parts += _box(sheet, notes, middle - box / 2, box, plan.core)
        for mounts, x in ((sheet.inputs, 215), (sheet.outputs, CHART_WIDTH - 215)):
            for index, mount in enumerate(mounts):
                parts += _file(
                    mount, x, middle + FILE_HEIGHT * (index - (len(mounts) - 1) / 2), middle
                )
        top += height + 22
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{CHART_WIDTH}" height="{top:.0f}"'
            f' viewBox="0 0 {CHART_WIDTH} {top:.0f}" role="img">',
            f"<title>{escape(title)}</title>",
            "<style>text{font:11px monospace;fill:#222}.title{font-weight:bold;font-size:13px}"
            "path,circle,rect{fill:#fff;stroke:#222}.used{fill:#777}.flow{fill:none;marker-end:url(#tip)}"
            "</style>",
            '<marker id="tip" markerWidth="9" markerHeight="8" refX="8" refY="4" orient="auto">'
            '<path d="M0 1L8 4L0 7z" class="used"/></marker>',
            '<rect width="100%" height="100%" style="stroke:none"/>',
            *parts,
            "</svg>\n",
        ]
    )


def _text(x: float, y: float, text: str, style: str = "", anchor: str = "middle") -> str:
    return f'<text x="{x:g}" y="{y:g}" text-anchor="{anchor}" class="{style}">{escape(text)}</text>'


def _box(sheet: Sheet, notes: list[str], top: float, height: float, core: int) -> Iterator[str]:
    """An off-line operation has a dashed box. Any other shows the share of core that it takes."""
    centre, bottom = BOX_X + BOX_WIDTH / 2, top + height
    dashes = "" if sheet.core_used else ' stroke-dasharray="5 3"'
    yield f'<rect x="{BOX_X}" y="{top:g}" width="{BOX_WIDTH}" height="{height:g}"{dashes}/>'
    yield _text(centre, top + 19, _heading(sheet).upper(), "title")
    yield from (_text(centre, top + 36 + LINE * index, note) for index, note in enumerate(notes))
    yield _text(BOX_X + BOX_WIDTH - 10, bottom - 9, duration(sheet.seconds), anchor="end")
    if sheet.core_used:
        for width, style in ((120, ""), (120 * sheet.core_used / core, "used")):
            corner = f'x="{BOX_X + 10}" y="{bottom - 17:g}"'
            yield f'<rect {corner} width="{width:.0f}" height="8" class="{style}"/>'
        yield _text(BOX_X + 138, bottom - 9, f"core {sheet.core_used:,}", anchor="start")


def _file(mount: Mount, x: float, y: float, middle: float) -> Iterator[str]:
    """A reel or a card, its name, and an arrow to or from the box."""
    reading = x < BOX_X
    if mount.reels:
        yield f'<circle cx="{x}" cy="{y:g}" r="22"/><path d="M{x} {y + 22:g}h22"/>'
        yield _text(x, y + 4, mount.unit.split()[-1])
    else:
        yield f'<path d="M{x - 14} {y - 14:g}h36v28h-44v-20z"/>'
    edge, anchor = (x - 30, "end") if reading else (x + 30, "start")
    yield _text(edge, y - 8, textwrap.shorten(mount.file, 60)[:26], anchor=anchor)
    yield _text(edge, y + 5, f"{mount.records:,} x {mount.width}", anchor=anchor)
    yield _text(edge, y + 18, _amount(mount), anchor=anchor)
    near = middle + (y - middle) / 6
    ends = (
        f"{x + 22} {y:g}L{BOX_X} {near:g}"
        if reading
        else f"{BOX_X + BOX_WIDTH} {near:g}L{x - 23} {y:g}"
    )
    yield f'<path d="M{ends}" class="flow"/>'
