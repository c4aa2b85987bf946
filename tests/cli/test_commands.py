import csv
import json
import re
from pathlib import Path

import pytest

import headwater as hw

EXAMPLES = Path(__file__).parents[2] / "examples"
FILES = (EXAMPLES / "contacts.csv", EXAMPLES / "cases.csv")


def rows(outcome):
    assert outcome.code == 0, outcome.err
    return list(csv.DictReader(outcome.out.splitlines()))


def test_locate_needs_only_files_and_says_how_to_add_the_rest(cli):
    outcome = cli("locate", *FILES)
    assert re.search(r"^node +robust +degree", outcome.out, re.M)
    assert re.search(r"^Mara +1 \(", outcome.out, re.M) and "not proof" in outcome.out
    assert "do not single anybody out" in outcome.out
    assert "most likely source is Mara" in cli("locate", *FILES, "--prior", "degree").out
    assert "monte-carlo" not in outcome.out
    assert re.search("--p and --rounds.*monte-carlo", outcome.err)


def test_a_very_large_input_is_told_which_methods_are_slow(cli, monkeypatch):
    assert "can take hours" not in cli("locate", *FILES).err
    monkeypatch.setattr("headwater.cli._locate._VERY_LARGE", 10)
    assert "hours under closeness, betweenness, rumor. --method robust" in cli("locate", *FILES).err
    assert "can take hours" not in cli("locate", *FILES, "--method", "robust").err


def test_locate_csv_has_a_row_for_each_node_and_method(cli):
    table = rows(cli("locate", *FILES, "--p", 0.2, "--rounds", 4, "--seed", 3, "--format", "csv"))
    network = hw.read_network(FILES[0])
    infected = hw.read_infected(FILES[1], network)
    assert list(table[0]) == ["method", "node", "score", "rank"]
    methods = hw.METHODS[: hw.METHODS.index("robust") + 1]
    assert len(table) == len(methods) * len(infected)
    for method in methods:
        ranking = hw.locate(network, infected, method, model=hw.SI(0.2, 4), seed=3)
        found = {
            r["node"]: (float(r["score"]), int(r["rank"])) for r in table if r["method"] == method
        }
        assert found == {node: (ranking.scores[node], ranking.rank(node)) for node in infected}


def test_locate_json_carries_the_verdict(cli):
    result = json.loads(cli("locate", *FILES, "-m", "robust,degree", "--format", "json").out)
    assert result["suspects"][0] == "Mara" and result["fitted"] and not result["tampered"]
    assert {row["method"] for row in result["ranks"]} == {"robust", "degree"}


def test_methods_that_cannot_use_the_model_are_left_out_with_a_note(cli):
    outcome = cli("locate", *FILES, "--model", "threshold")
    assert "monte-carlo" in outcome.out and re.search("Left out.*random-walk", outcome.err)


def test_an_approximate_ranking_says_so(cli):
    outcome = cli("locate", FILES[0], "-m", "closeness", "--comparison-group", 5, "--format", "csv")
    assert len(rows(outcome)) == 10 and "approximate" in outcome.err


def test_mers_ranks_and_hiding(cli, shared):
    files = [shared / "data/cascades/mers" / name for name in ("network.csv", "infected.csv")]
    table = rows(cli("locate", *files, "--format", "csv"))
    ranks = {row["method"]: int(row["rank"]) for row in table if row["node"] == "SK_1"}
    known = {"closeness": 1, "betweenness": 1, "degree": 2, "eigenvector": 2, "rumor": 2}
    assert known.items() <= ranks.items()
    steps = rows(cli("hide", *files, "--source", "SK_1", "-m", "closeness", "--format", "csv"))
    assert int(steps[0]["rank"]) == 1 < int(steps[-1]["rank"])


@pytest.mark.parametrize("name", ["edited.csv", "edited.graphml"])
def test_the_written_network_ranks_as_hide_said(cli, tmp_path, name):
    written = (tmp_path / name, tmp_path / "infected.csv")
    common = ("-m", "rumor,closeness", "--format", "csv")
    hiding = ("--source", "Mara", "-s", "plant-degree-clique", "--budget", 12)
    steps = rows(
        cli("hide", *FILES, *hiding, "-o", written[0], "--out-infected", written[1], *common)
    )
    after = [row["rank"] for row in rows(cli("locate", *written, *common)) if row["node"] == "Mara"]
    assert [row["rank"] for row in steps if row["step"] == "12"] == after != ["1", "1"]


def test_hide_marks_a_strategy_that_backfired(cli, tmp_path):
    path = tmp_path / "path.csv"
    path.write_text("source,target\na,b\nb,c\nc,d\nd,e\n")
    command = ("hide", path, "--source", "a", "-s", "add-random", "-m", "degree")
    outcome = cli(*command)
    assert "It backfired: a is more exposed to degree (4 to 1)" in outcome.out
    assert "add a - c" in outcome.out and "Steps 4-5: no tie left to add" in outcome.out
    assert json.loads(cli(*command, "--format", "json").out)["plans"][0]["backfired"] == ["degree"]


def test_hide_optimally_gives_a_plan_or_a_plain_no(cli):
    command = ("hide", *FILES, "--source", "Mara", "--optimal", "--threshold", 2, "-m", "degree")
    found = json.loads(cli(*command, "--confederates", 6, "--format", "json").out)
    assert found["status"] == "optimal" and found["plans"][0]["ranks"]["degree"][-1] >= 3
    none = json.loads(cli(*command, "--budget", 0, "--format", "json").out)
    assert (none["status"], none["plans"]) == ("none", [])


def test_generate_and_simulate_write_what_the_others_read(cli, tmp_path):
    network, cases = tmp_path / "network.csv", tmp_path / "cases.csv"
    assert cli("generate", "ws", "-n", 80, "--seed", 4, "-o", network).code == 0
    assert cli("generate", "ws", "-n", 80, "--seed", 4).out == network.read_text()
    spread = ("simulate", network, "--source", 7, "--p", 0.5, "--rounds", 3, "--seed", 5)
    assert cli(*spread, "-o", cases).code == 0 and cli(*spread).out == cases.read_text()
    cascade = hw.simulate(hw.generate("ws", 80, seed=4), 7, hw.SI(0.5, 3), seed=5)
    located = rows(cli("locate", network, cases, "-m", "degree", "--format", "csv"))
    assert sorted(int(row["node"]) for row in located) == list(cascade.infected)


def test_demo_tells_the_story(cli):
    outcome = cli("demo")
    (before,), (after,) = (
        re.findall(rf"^{start}\D*(\d.*)", outcome.out, re.M)
        for start in ("does nothing", "plants 20 fake")
    )
    assert outcome.code == 0 and set(before.split()) == {"1"}
    robust, *classic = (int(rank.strip("=")) for rank in after.split())
    assert robust < min(classic)


def test_names_are_printed_as_text(cli, tmp_path):
    path = tmp_path / "names.csv"
    path.write_text("source,target\n[bold]x[/],=1+1\n[bold]x[/],a\x1b[2Jb\n")
    table = cli("locate", path, "-m", "degree").out
    assert "[bold]x[/]" in table and "a\\x1b[2Jb" in table and "\x1b" not in table
    assert ",=1+1" not in cli("locate", path, "-m", "degree", "--format", "csv").out


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("locate N Mara,Marra", "did you mean 'Mara'"),
        ("locate N I --method closenes", "did you mean 'closeness'"),
        ("locate N empty.csv", "empty"),
        ("locate N I --p 1.5 --rounds 3", "p must be a probability from 0 to 1"),
        ("locate N I -m monte-carlo", "--p and --rounds"),
        ("locate N I -m degree --prior uniform", "prior is for robust"),
        ("locate N I --model threshold --p 0.1", "takes no p"),
        ("locate N I --report I", "it is the input"),
        ("hide N Bo,Ada --source Mara", "is not infected"),
        ("hide N I --source mara", "did you mean 'Mara'"),
        ("hide N I --source Mara --budget -1 -m degree", "budget must be"),
        ("hide N I --source Mara -s remove-max", "Unknown strategy"),
        ("hide N I --source Mara --threshold 2", "needs --optimal"),
        ("hide N I --source Mara --optimal --threshold 2", "exactly one --method"),
        ("hide N I --source Mara -s add-random,remove-random -o x.csv", "single --strategy"),
        ("hide N I --source Mara -o x.csv --out-infected x.csv", "Two outputs"),
        ("simulate N --source Nobody", "not in the network"),
        ("generate ba --rewiring 0.1", "Unknown parameter"),
        ("demo --seed -1", "--seed must be"),
    ],
)
def test_bad_input_gets_one_message_and_exit_code_2(cli, tmp_path, monkeypatch, command, message):
    monkeypatch.chdir(tmp_path)
    Path("empty.csv").touch()
    Path("I").write_bytes(FILES[1].read_bytes())
    outcome = cli(*(FILES[0] if word == "N" else word for word in command.split()))
    assert (outcome.code, outcome.out) == (2, "")
    assert outcome.err.count("Error: ") == 1 and message in outcome.err
