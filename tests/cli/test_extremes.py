"""The commands at the ends of their ranges."""

import json

import pytest


@pytest.fixture
def path(tmp_path):
    file = tmp_path / "path.csv"
    file.write_text("source,target\nAna,Bo\nBo,Cy\n")
    return file


def test_a_method_that_ties_everyone_does_not_count_as_agreeing(cli, path):
    methods = "degree,closeness,random-walk"
    said = cli("locate", path, "-m", methods, "--p", 0.5, "--rounds", 0).out
    assert "1 of 2 other methods ranks Bo first." in said


def test_one_infected_node(cli, path):
    said = cli("locate", path, "Bo", "-m", "degree,closeness").out
    assert "1 of 1 other method ranks Bo first." in said
    assert "Ranks among 1 infected node;" in said


def test_a_budget_far_past_the_last_tie(cli, path):
    flags = ("--source", "Bo", "-m", "degree", "--budget", 20_000, "--format", "json")
    (plan,) = json.loads(cli("hide", path, *flags).out)["plans"]
    assert (plan["cost"], plan["ranks"]["degree"]) == (2, [1] * 20_001)


def test_optimal_hides_from_one_method_not_all(cli, path):
    outcome = cli("hide", path, "--source", "Bo", "-m", "all", "--optimal", "--threshold", 1)
    assert outcome.code == 2
    assert "exactly one --method" in outcome.err
