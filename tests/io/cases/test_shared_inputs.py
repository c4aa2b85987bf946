"""Files that others made, each with the reading that it should get."""

import csv
import json
from pathlib import Path

import pytest

import headwater as hw

_EXPECTED = Path(__file__).resolve().parents[4] / "shared" / "inputs" / "expected.json"
CASES = json.loads(_EXPECTED.read_text()) if _EXPECTED.exists() else [{"files": ["absent"]}]


def says(words, *results):
    return any(word in result.err.lower() for word in words for result in results)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["files"][-1])
def test_a_small_input(shared, cli, case):
    files = [shared / "inputs" / name for name in case["files"]]
    info = cli("info", *files, "--format", "json")
    if "message" in case:
        assert info.code in (0, 2) and says(case["message"], info)
    if says(case.get("or_message", ()), info) and info.code == 2:
        return
    counts = {key: case[key] for key in ("nodes", "edges", "cases", "dated") if key in case}
    if counts:
        assert info.code == 0, info.err
        assert {key: json.loads(info.out)[key] for key in counts} == counts
    if "first" in case or "never" in case:
        found = cli("locate", *files, "--method", "robust", "--format", "json")
        assert found.code == 0, found.err
        ranks = json.loads(found.out)["ranks"]
        if not says(case.get("or_message", ()), found):
            assert not {row["node"] for row in ranks} & set(case.get("never", ()))
        if "first" in case:
            assert [row["node"] for row in ranks if row["rank"] == 1] == [case["first"]]


@pytest.mark.parametrize(
    ("name", "counts", "columns"),
    [
        ("linelist_cleaned.xlsx", (7047, 3800, 7047, 5632), ("case_id", "infector", "date_onset")),
        (
            "covid19india-raw_data1.csv",
            (17306, 578, 17306, 17306),
            ("Patient Number", "Contracted from which Patient (Suspected)", "Date Announced"),
        ),
    ],
)
def test_a_published_line_list(shared, name, counts, columns):
    record = hw.io.load_observations(shared / "data" / "line-lists" / name)
    seen = record.observations
    assert (len(seen.network), seen.network.n_edges, len(seen.infected), len(seen.onsets)) == counts
    assert tuple(record.columns[f"{x}_column"] for x in ("id", "infector", "date")) == columns


@pytest.mark.parametrize("name", ["covid-china", "mers-dated", "measles-hagelloch"])
def test_a_dated_outbreak(shared, name):
    folder = shared / "data" / "cascades" / name
    rows = list(csv.DictReader((folder / "cascades.csv").read_text().splitlines()))
    onsets = {row["node"]: row["onset"] for row in rows if row["onset"]}
    infectors = {row["node"]: (row["infector"],) for row in rows if row["infector"]}
    alone = hw.read_observations(folder / "cascades.csv")
    both = hw.read_observations(folder / "network.csv", folder / "cascades.csv", missing="keep")
    for seen in (alone, both):
        assert len(seen.infected) == len(rows)
        assert {case: str(day) for case, day in seen.onsets.items()} == onsets
        assert seen.named_infectors == infectors
