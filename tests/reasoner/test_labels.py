"""A label means the same wherever it is written."""

import shutil

import pytest

SEAT_BELTS = ("1910", "5391")


@pytest.mark.parametrize(
    "label", ["Seat Belts", "seat  belts", "Seat-Belts", "SEAT - BELTS", "Lap Straps", "lap-straps"]
)
@pytest.mark.sampled
def test_every_caller_reads_a_label_alike(demo, library, write, label):
    shutil.copy(demo.path, library.path)
    profiles = f'[[profile]]\nrecipient = "g"\ngroups = [["{label}"]]\n'
    profiles += f'[[profile]]\nrecipient = "w"\nweights = {{ "{label}" = 1 }}\nhit_level = 1\n'
    report = library.load(
        write("own.lp", 'see("Lap Straps", "Seat Belts").'),
        write("profiles.toml", profiles),
        write("kodak.deck", f"{'09900Lab':<36}{label:<35}9I\n"),
    )
    assert not report.warnings
    with library:
        assert library.search(f'about(D, "{label}")', strict=True).ids == SEAT_BELTS
        assert library.search(f'exp "{label}"/', syntax="ovid").ids == SEAT_BELTS
        assert library.search(f'"{label}"[mh]', syntax="pubmed").ids == SEAT_BELTS
        for profile in ("g", "w", "09900"):
            assert library.alerts.search(profile).ids == SEAT_BELTS


def test_a_label_that_the_library_has_is_not_respelt(load, library):
    load("id,keywords\n1,X-Ray\n2,X Ray\n", '[[profile]]\nrecipient = "g"\ngroups = [["x-ray"]]\n')
    assert library.search('about(D, "x-ray")').ids == library.alerts.search("g").ids == ("1",)


def test_a_role_is_respelt_in_a_profile_as_in_a_question(load, library):
    profile = '[[profile]]\nrecipient = "g"\ngroups = [["Rot/care and cure"]]\n'
    load("id,keywords\n1,Rot/care & cure\n2,Rot\n", profile)
    assert library.search('about(D, "Rot", "care and cure")').ids == ("1",)
    assert library.alerts.search("g").ids == ("1",)
