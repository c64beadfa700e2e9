import os
import shutil
from collections import Counter
from types import SimpleNamespace

import pytest

import loopback_only
from helpers import ROOT
from termrole import Library
from termrole.cli.main import main
from termrole.engines.sql.engine import SETTINGS
from termrole.logic.rulebook import rulebook

loopback_only.install()
os.environ["XDG_CACHE_HOME"] = str(ROOT / ".pytest_cache")  # where the parsed rules are kept
SETTINGS["threads"] = 1  # the libraries are tiny, and the other core has tests of its own


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Three seeds in four are left to `make test-all`, and three in four of a sampled table."""
    rows = Counter()
    for item in items:
        seed = item.callspec.params.get("seed") if hasattr(item, "callspec") else None
        if item.get_closest_marker("sampled") and hasattr(item, "callspec"):
            seed = rows[item.function]
            rows[item.function] += 1
        if isinstance(seed, int) and seed % 4:
            item.add_marker(pytest.mark.slow)


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("TERMROLE_LIBRARY", raising=False)


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def library(tmp_path):
    return Library(tmp_path / "library.termrole")


@pytest.fixture
def load(library, write):
    """Load files with these contents into `library`."""
    count = iter(range(1, 1000))
    return lambda *contents, **options: library.load(
        *(write(f"file{next(count)}", content) for content in contents), **options
    )


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """The sample library. Tests must not change it."""
    library = Library(tmp_path_factory.mktemp("demo") / "demo.termrole")
    library.load(*sorted((ROOT / "facts" / "demo").iterdir()))
    return library


@pytest.fixture
def run(capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return SimpleNamespace(status=stop.value.code, out=out, err=err)

    return run


@pytest.fixture
def edit_rule(tmp_path, monkeypatch):
    """Change one of termrole's own rules, in a copy of rules/ that is used from then on."""
    rules = shutil.copytree(ROOT / "rules", tmp_path / "rules")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr("termrole.logic.rulebook.data_folder", lambda name: rules)

    def edit_rule(file, old, new):
        text = (rules / file).read_text(encoding="utf-8")
        assert text.count(old) == 1
        (rules / file).write_text(text.replace(old, new), encoding="utf-8")
        rulebook.cache_clear()

    yield edit_rule
    rulebook.cache_clear()


@pytest.fixture
def ncbi(tmp_path, monkeypatch):
    """The stand-in for NCBI. In this process, requests are not paced and are retried at once."""
    from stand_in import StandIn
    from termrole.features.fetch import client

    rulebook()  # while the usual cache, which has it parsed, is in force
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    for wait in ("GAP_SECONDS", "GAP_WITH_KEY_SECONDS", "FIRST_WAIT_SECONDS"):
        monkeypatch.setattr(client, wait, 0)
    with StandIn() as server:
        for name, address in server.environment.items():
            monkeypatch.setenv(name, address)
        yield server
