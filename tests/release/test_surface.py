"""A program that was written against a release keeps working. Each JSON file here pins one."""

import json
import shutil
from pathlib import Path

import pytest

import surface
from helpers import sentences
from termrole import Fault, InputError, LimitError, TermroleError

RELEASES = sorted(Path(__file__).parent.glob("*.json"))


@pytest.fixture(params=RELEASES, ids=lambda path: path.stem)
def pinned(request):
    return json.loads(request.param.read_text(encoding="utf-8"))


def lost(pinned, today):
    return [(key, item) for key in pinned for item in pinned[key] if item not in today.get(key, ())]


def test_calls_take_the_same_arguments(pinned):
    calls, _ = surface.api()
    assert not pinned["calls"].keys() - calls.keys()
    assert lost(pinned["calls"], calls) == []
    for name, old in pinned["calls"].items():
        positional = [parameter for parameter in old if "POSITIONAL" in parameter[1]]
        assert calls[name][: len(positional)] == positional
        assert all(new in old or new[2] != "required" for new in calls[name])


def test_results_keep_their_fields(pinned):
    _, fields = surface.api()
    assert not pinned["fields"].keys() - fields.keys()
    assert lost(pinned["fields"], fields) == []


def test_errors_keep_their_kinds(demo):
    assert issubclass(InputError, TermroleError)
    assert issubclass(LimitError, TermroleError)
    with pytest.raises(InputError) as caught:
        demo.search("about(D")
    assert isinstance(caught.value.faults[0], Fault)


def test_commands_keep_their_flags_defaults_and_choices(pinned):
    commands = surface.commands()
    assert not pinned["commands"].keys() - commands.keys()
    assert lost(pinned["commands"], commands) == []


def test_the_workbench_keeps_its_routes(pinned):
    assert lost(pinned["routes"], {"workbench": surface.routes()}) == []


def test_json_keeps_its_keys(pinned, demo):
    shutil.copy(demo.path, "library.termrole")
    assert lost(pinned["json"], surface.json_keys()) == []


def test_public_predicates_keep_their_sorts_and_stay_open(pinned):
    today = surface.predicates()
    for predicate, (*sorts, openness) in pinned["predicates"].items():
        assert today[predicate][:-1] == sorts
        assert openness == "closed" or today[predicate][-1] == "open"


MARKED = """
%: wanted(Document, SomeTerm) {Document} {deals|does not deal} with {SomeTerm}.
%! {Document} deals with {Term}[ in link {Link}|][, role {Role}][, by {Term!=Broader}].
wanted(Document, Broader) :- candidate(Document, Link, Term, Role), posts_on(Term, Broader).
%- Bookkeeping.
candidate(Document, Link, Term, Role) :- indexed(Document, Link, Term, Role), harmless(Document).
%: mute harmless(Document)
harmless(Document) :- document(Document).
%: public open seeks kept inverted focus traced spare(Document)
spare(Document) :- wanted(Document, "safety devices").
"""


def test_the_comment_marks_of_a_users_rule_file_keep_their_meaning(demo, library, write):
    shutil.copy(demo.path, library.path)
    library.load(write("marked.lp", MARKED))
    assert library.search("spare(D)").ids == library.search('wanted(D, "Safety Devices")').ids
    assert sentences(library.why("1910", 'wanted(D, "safety devices")'))[:3] == [
        "1910 matches",
        "1910 deals with Seat Belts in link A, role 9, by Seat Belts",
        "link A is indexed Seat Belts, role 9",
    ]
    assert "0014 does not deal with Tires" in sentences(library.why("0014", 'wanted(D, "tires")'))
