"""Study folders that version 0.1 wrote. Users hold such folders: never regenerate these."""

import shutil
from pathlib import Path

import networkx as nx
import polars as pl
import pytest

import headwater as hw
from headwater.detection import DETECTORS
from headwater.hiding import STRATEGIES
from headwater.network import REVISIONS
from headwater.study.design import _spec
from tests.study.small import SMALL, contents, shards, units_run

FORMAT_1 = Path(__file__).parent / "format-1"
SPEC = FORMAT_1 / "spec.toml"


def files(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*.*") if p.name != ".lock"}


def test_a_finished_folder_opens_whole_and_reports(cli, tmp_path):
    study = hw.open_study(FORMAT_1 / "finished")
    written = pl.read_csv(FORMAT_1 / "finished/summary.csv")
    assert study.complete
    assert study.summary.select(written.columns).rows() == written.rows()
    assert "robust" in study.summary["method"]
    assert cli("study", "report", study.folder, "--out", tmp_path).code == 0
    assert "robust" in (tmp_path / "index.html").read_text()


def test_an_interrupted_folder_opens_with_what_it_has():
    study = hw.open_study(FORMAT_1 / "interrupted")
    assert not study.complete
    assert study.summary.group_by("scenario").agg(pl.col("cases").max()).sort(
        "scenario"
    ).rows() == [
        ("classic", 4),
        ("robust", 2),
    ]


@pytest.mark.parametrize(("name", "outdated"), [("finished", 2), ("interrupted", 1)])
def test_resuming_stops_at_outdated_shards_and_recomputes_only_those(cli, tmp_path, name, outdated):
    folder = shutil.copytree(FORMAT_1 / name, tmp_path / name)
    command = ("study", "run", SPEC, "--out", folder, "--workers", 1)
    refused = cli(*command)
    assert refused.code == 2
    assert "the method robust was at revision 1" in refused.err
    assert "--recompute" in refused.err
    assert files(folder) == files(FORMAT_1 / name)

    old = [path.name for path in shards(folder)]
    assert cli(*command, "--recompute").code == 0
    study = hw.open_study(folder)
    assert (study.complete, units_run(study)[-1]) == (True, 2)
    assert [path.name for path in shards(folder)][:2] == old[:2]
    assert [path.name for path in shards(folder / "outdated/1")] == old[-outdated:]
    assert hw.open_study(folder / "outdated/1").summary["scenario"].unique().to_list() == ["robust"]
    assert study.summary.equals(hw.run_study(SPEC, tmp_path / "fresh", workers=1).summary)
    assert cli(*command).code == 0


@pytest.mark.parametrize("kind", ["method", "strategy", "diffusion model", "network model"])
def test_any_raised_revision_outdates_the_shards_that_used_it(tmp_path, monkeypatch, kind):
    hw.run_study(SMALL, tmp_path, networks=1, workers=1)
    before = contents(tmp_path)
    monkeypatch.setitem(DETECTORS, "rumor", DETECTORS["rumor"]._replace(revision=9))  # not used
    assert units_run(hw.run_study(SMALL, tmp_path, networks=1, workers=1)) == [2]
    if kind == "diffusion model":
        monkeypatch.setattr(hw.SI, "revision", 9)
    elif kind == "network model":
        monkeypatch.setitem(REVISIONS, "ws", 9)
    else:
        registry, name = (
            (DETECTORS, "degree") if kind == "method" else (STRATEGIES, "remove-random")
        )
        monkeypatch.setitem(registry, name, registry[name]._replace(revision=9))
    count = 1 if kind == "network model" else 2
    with pytest.raises(hw.InputError, match=f"{count} of the 2 shards.* the {kind} .* is at 9"):
        hw.run_study(SMALL, tmp_path, networks=1, workers=1)
    assert contents(tmp_path) == before


def test_a_built_in_study_that_has_grown_continues_as_it_began(tmp_path, caplog):
    light = {"network": nx.karate_club_graph(), "methods": ["degree"], "evaders": 1}
    light |= {"final_only": True, "workers": 1}
    hw.run_study(_spec._FOLDER / "0.1/real-networks.toml", tmp_path / "old", networks=1, **light)
    old = hw.run_study("real-networks", tmp_path / "old", networks=2, **light)
    new = hw.run_study("real-networks", tmp_path / "new", networks=2, **light)
    assert "as Headwater 0.1 defined it" in caplog.text
    assert units_run(old) == [1, 1]
    assert set(new.summary["links"]) == {None, 1, 3}
    assert new.summary.filter(pl.col("links").ne_missing(1)).equals(old.summary)
