import json

import pytest

BOTH = ["--profile", "Q1", "--profile", "LAB"]


def test_several_questions_are_answered_in_one_run(run, demo):
    listed = run("search", *BOTH, "--format", "ids", "-L", demo.path).out
    assert listed == "Q1\t701235\nLAB\t701234\nLAB\t701235\n"
    found = json.loads(run("search", *BOTH, "--format", "json", "-L", demo.path).out)
    assert [(each["profile"], each["count"]) for each in found] == [("Q1", 1), ("LAB", 2)]
    report = run("report", "profiles", *BOTH, "-L", demo.path).out
    assert ("Q1 (" in report, "LAB (" in report, "06500" in report) == (True, True, False)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["why", "701235", *BOTH], '--profile takes one value here, but was given "Q1" and "LAB"'),
        (["repair", "--want", "701234", *BOTH], "--profile takes one value"),
        (["search", "-fone", "--file=two"], "--file takes one value"),
        (["thesaurus", "check", "--limit", "1", "--limit", "2"], "--limit takes one value"),
        (["-L", "other", "status"], "--library takes one value"),
        (["search", *BOTH, "--format", "ris"], "give one --profile"),
    ],
)
def test_a_repeat_that_cannot_be_met_is_refused(run, demo, arguments, message):
    result = run(*arguments, "-L", demo.path)
    assert (result.status, result.out) == (2, "")
    assert message in result.err
