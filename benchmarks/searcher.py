"""Search one open library for each line of input, in whichever installation runs this.

A line holds a strategy and its syntax, as JSON. The reply has the seconds, the processor's seconds,
and the ids, or null if the strategy was refused.
"""

import json
import sys
import time
from contextlib import nullcontext

from termrole import Library, TermroleError

TIME_LIMIT = 600


def main(path: str) -> None:
    library = Library(path)
    with library if hasattr(library, "__enter__") else nullcontext():  # the release has no `with`
        for line in sys.stdin:
            text, syntax = json.loads(line)
            began, used = time.perf_counter(), time.process_time()
            try:
                ids = library.search(text, syntax=syntax, want=[], time_limit=TIME_LIMIT).ids
            except TermroleError:
                ids = None
            reply = [time.perf_counter() - began, time.process_time() - used, ids]
            print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
