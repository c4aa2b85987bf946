"""What ``headwater locate`` prints and writes of a line list."""

import csv
import io
import json
import re
import sys
from pathlib import Path

import pytest

import headwater as hw

LINE_LIST = Path(__file__).parents[2] / "examples/linelist.csv"
ROWS = """id,onset,infector
Amara,2024-03-01,
Bodhi,2024-03-06,Amara
Chen,2024-03-07,Amara
Dalia,,Bodhi
Emeka,2024-03-12,Bodhi
Farah,2024-03-08,
Gustav,2024-03-14,Farah
"""


@pytest.fixture
def cases(tmp_path):
    (path := tmp_path / "Amara's cases.csv").write_text(ROWS)
    return path


def test_every_table_is_the_same_as_csv_json_and_file(cli, cases, tmp_path):
    command = ("locate", cases, "-m", "robust")
    whole = json.loads(cli(*command, "--format", "json", "--tables", tmp_path / "out").out)
    found = hw.Findings(hw.locate(hw.read_observations(cases)))
    for name in found.tables:
        written = (tmp_path / f"out/{name}.csv").read_text("utf-8-sig")
        rows = list(csv.DictReader(io.StringIO(written)))
        assert len(rows) == len(whole[name]) == len(found.to_frame(name))
        assert [row.get("node") for row in rows] == [each.get("node") for each in whole[name]]
    printed = cli(*command, "--table", "times", "--format", "csv").out
    assert printed.splitlines() == (tmp_path / "out/times.csv").read_text("utf-8-sig").splitlines()
    onsets = {row["node"]: row["onset"] for row in whole["times"]}
    assert onsets["Amara"] == "2024-03-01" and "not proof" in whole["caution"]


def test_dates_stand_beside_cases(cli, cases):
    printed = cli("locate", cases, "-m", "earliest").out
    assert re.search(r"^Amara +2024-03-01 +1 *$", printed, re.M) and "not proof" in printed
    assert "2024" not in cli("locate", cases, "-m", "degree", "--no-dates").out


@pytest.mark.parametrize("flags", [[], ["--no-dates"]], ids=["dated", "undated"])
def test_codes_reach_every_output_and_the_key_undoes_them(cli, cases, tmp_path, flags):
    files = ("--report", tmp_path / "page.html", "--tables", tmp_path / "out")
    outcome = cli("locate", cases, *flags, *files, "--code-key", tmp_path / "key.csv")
    key = dict(csv.reader((tmp_path / "key.csv").read_text("utf-8-sig").splitlines()[1:]))
    shown = [path.read_text() for path in (tmp_path / "page.html", *(tmp_path / "out").iterdir())]
    assert (
        len(key) == 7 and re.findall("|".join(key.values()), "".join([outcome.out, *shown])) == []
    )
    coded, plain = (
        json.loads(cli("locate", cases, *flags, "-m", "degree", "--format", "json", *more).out)
        for more in (["--codes"], [])
    )
    scores = {key[row["node"]]: row["score"] for row in coded["ranks"]}
    assert scores == {row["node"]: row["score"] for row in plain["ranks"]}


def test_a_narrow_terminal_gets_the_methods_in_blocks(cli, cases, monkeypatch):
    monkeypatch.setenv("COLUMNS", "44")
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    methods = "earliest,degree,closeness,betweenness,eigenvector"
    lines = re.sub(r"\x1b\[\w*m", "", cli("locate", cases, "-m", methods).out).splitlines()
    assert [line.split() for line in lines if line.startswith("node ")] == [
        ["node", "date", "earliest", "degree"],
        ["node", "closeness", "betweenness", "eigenvector"],
    ]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--table", "cluster"], "clusters"),
        (["--table", "infectors", "-m", "degree"], "comes from the robust method"),
        (["--tables", LINE_LIST], "takes a folder"),
        (["--hiding", 0.5, "-m", "degree"], "hiding"),
    ],
)
def test_flags_that_cannot_be_met_are_refused(cli, cases, flags, message):
    outcome = cli("locate", cases, *flags)
    assert outcome.code == 2 and message in outcome.err


def test_what_the_user_knows_reaches_the_robust_method(cli, cases):
    flags = ("--generation-time", 6, "--generation-time-sd", 2, "--incubation", 4, "--hiding", 0)
    whole = json.loads(cli("locate", cases, "-m", "robust", *flags, "--format", "json").out)
    verdict = hw.locate(hw.read_observations(cases), generation_time=(6, 2), incubation=4, hiding=0)
    assert {row["node"]: row["score"] for row in whole["ranks"]} == verdict.scores
    assert whole["hiding"] == 0 and "Infected about" in hw.Findings(verdict).about("Chen")[1]
    assert "needs the mean" in cli("locate", cases, "--incubation-sd", 1).err
