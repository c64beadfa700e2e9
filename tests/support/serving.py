"""A real workbench on a free loopback port."""

import re
import subprocess
import sys
from contextlib import contextmanager


@contextmanager
def served(library):
    command = [sys.executable, "-m", "termrole", "-L", library, "serve", "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http://[\d.:]+", server.stderr.readline())[0]
        finally:
            server.terminate()
        assert "Traceback" not in server.stderr.read()
