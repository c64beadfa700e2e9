"""`with Library(...)` keeps the file open, and gives way to a writer. A bare library lets it go."""

import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from termrole import InputError, Library

TRY_TO_WRITE = "import duckdb, sys; duckdb.connect(sys.argv[1])"
SEALS = 'about(D, "Seals")'


def is_free(library):
    command = [sys.executable, "-c", TRY_TO_WRITE, library.path]
    return not subprocess.run(command, capture_output=True, check=False).returncode


@pytest.fixture(autouse=True)
def one_document(load):
    load("id,keywords\n1,Seals\n")


def test_the_file_is_held_only_inside_the_block(library):
    library.search(SEALS)
    assert is_free(library)
    with library:
        with library:
            library.search(SEALS)
        assert not is_free(library)
    assert is_free(library)
    library.search(SEALS)
    assert is_free(library)


def test_an_idle_holder_yields_to_another_program_and_then_sees_what_it_wrote(library, write):
    more = write("more.csv", "id,keywords\n2,Seals; Hoses\n")
    with library:
        assert library.search('about(D, "Hoses")').warnings
        subprocess.run([sys.executable, "-m", "termrole", "load", more], check=True, timeout=60)
        assert library.search('about(D, "hoses")', strict=True).ids == ("2",)
        assert not is_free(library)


def test_busy_holders_yield_too(library, write):
    def read_until_it_is_there():
        while len(library.search(SEALS)) < 2:
            assert not loading.done() or len(library.search(SEALS)) == 2

    with library, ThreadPoolExecutor(3) as threads:
        loading = threads.submit(
            Library(library.path).load, write("more.csv", "id,keywords\n2,Seals\n")
        )
        for reader in [threads.submit(read_until_it_is_there) for _ in range(2)]:
            reader.result(timeout=60)
    assert loading.result().files[0].records == 1


def test_a_holder_can_write(library, load):
    with library:
        library.search(SEALS)
        load("id,keywords\n2,Seals\n", '[[profile]]\nrecipient = "a"\ngroups = [["Seals"]]\n')
        assert len(library.alerts.run().notices) == 2
        library.undo()
        assert library.search(SEALS).ids == ("1",)


def test_a_file_that_is_replaced_or_removed_is_noticed(library, demo):
    with library:
        assert library.search(SEALS).ids == ("1",)
        shutil.copy(demo.path, "other")
        shutil.move("other", library.path)
        assert library.search(SEALS).ids == demo.search(SEALS).ids
        library.path.unlink()
        with pytest.raises(InputError, match="no library"):
            library.search(SEALS)
