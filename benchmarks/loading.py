"""Load modern records into a new library, as one command: its time, disk and memory."""

import statistics

import modern
from contest import duration, megabytes, report
from installation import HERE, RELEASE, Cost
from setting import Setting

MOST_MEMORY = 2e9


def against_release(setting: Setting) -> None:
    files = setting.copies(5)
    name, costs = f"modern-{len(files)}", ([], [])
    for _ in range(setting.runs):
        for side, own in zip(setting.sides, costs, strict=True):
            own.append(side.build(setting.folder, name, files))
    everything = ("search", "document(D)", "--format", "ids")
    held = [side.run(side.path(setting.folder, name), *everything) for side in setting.sides]
    if held[0] != held[1]:
        raise SystemExit(f"{RELEASE} loaded other records")
    ours, theirs = (Cost(*map(statistics.median, zip(*own, strict=True))) for own in costs)
    report(
        f"Load {len(held[0].split()):,} modern records", ours.seconds, RELEASE, theirs.seconds, 1
    )
    report("the same, processor time", ours.processor_seconds, RELEASE, theirs.processor_seconds)
    report("the same, disk", ours.disk, RELEASE, theirs.disk, 1.25, megabytes)
    report("the same, memory", ours.memory, RELEASE, theirs.memory, shown=megabytes)


def million(setting: Setting) -> None:
    files = setting.copies(49)
    cost = HERE.build(setting.folder, f"modern-{len(files)}", files)
    work = f"Memory to load {len(files) * modern.RECORDS:,} modern records"
    work += f" ({duration(cost.seconds)}, a file of {megabytes(cost.disk)})"
    report(work, cost.memory, "the limit", MOST_MEMORY, 1, megabytes)
