import errno
import functools
import json
import os
import shutil
import tracemalloc
from pathlib import Path

import networkx as nx
import polars as pl
import pytest

import headwater as hw
from tests.study.small import SMALL, contents, shards, units_run

FORMAT_1 = Path(__file__).parent / "format-1"


def run(folder, **changes):
    return hw.run_study(SMALL, folder, workers=1, **changes)


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    return run(tmp_path_factory.mktemp("whole")).folder


@pytest.fixture
def folder(whole, tmp_path):
    return shutil.copytree(whole, tmp_path / "a [copy]*")


def test_the_manifest_says_how_the_results_came_about(whole):
    manifest = json.loads((whole / "manifest.json").read_text())
    assert (manifest["format_version"], manifest["seed"]) == (1, 0)
    assert manifest["spec"]["nodes"] == 120
    assert manifest["versions"]["headwater"] == hw.__version__
    assert manifest["versions"]["networkx"] == nx.__version__


def test_a_finished_study_is_not_computed_again(folder, whole):
    (folder / "summary.csv").unlink()
    study = run(folder, description="Reworded.", evader_percentile=90)
    assert units_run(study) == [6]
    assert contents(folder) == contents(whole)
    assert len(study.ranks().collect()) == 6 * 3 * 14


def test_more_networks_extend_the_run_and_fewer_delete_nothing(whole, tmp_path):
    run(tmp_path, networks=1)
    first = (tmp_path / "summary.csv").read_bytes()
    assert units_run(run(tmp_path)) == [2, 4]
    assert contents(tmp_path) == contents(whole)
    run(tmp_path, networks=1)
    assert contents(tmp_path) == contents(whole) | {"summary.csv": first}


def flip_a_bit(path):
    data = bytearray(path.read_bytes())
    data[len(data) // 3] ^= 1
    path.write_bytes(data)


@pytest.mark.parametrize(
    "damage",
    [
        flip_a_bit,
        Path.unlink,
        lambda path: path.write_bytes(b""),
        lambda path: path.write_bytes(path.read_bytes()[:-100]),
        lambda path: shutil.copy(shards(path.parents[1])[0], path),
    ],
)
def test_a_damaged_shard_is_left_out_and_then_computed_again(folder, whole, damage, caplog):
    damage(shards(folder)[4])
    partial = hw.open_study(folder)
    assert not partial.complete
    assert "5 of its 6 shards" in caplog.text
    assert partial.summary["cases"].unique(maintain_order=True).to_list() == [9, 6]
    assert units_run(run(folder)) == [6, 1]
    assert contents(folder) == contents(whole)


def test_a_shard_of_another_study_is_not_believed(folder, whole, tmp_path):
    shards(folder)[0].unlink()
    shutil.copy(shards(run(tmp_path / "other", seed=1).folder)[0], folder / "shards")
    run(folder)
    assert contents(folder) == contents(whole)


@pytest.mark.parametrize("room", [0, 1, 4, 8])
def test_a_full_disk_loses_no_finished_work(whole, tmp_path, monkeypatch, room):
    writes = iter(range(room))

    def fsync(file):
        if next(writes, None) is None:
            os.ftruncate(file, 10)
            raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fsync)
        with pytest.raises(OSError, match=r"No space left.*same command again"):
            run(tmp_path)
    kept = {path: path.stat().st_ino for path in shards(tmp_path)}
    assert len(kept) == min(max(room - 1, 0), 6)
    run(tmp_path)
    assert {path: path.stat().st_ino for path in kept} == kept
    assert contents(tmp_path) == contents(whole)


def test_drafts_of_a_killed_run_go_and_other_files_stay(folder):
    draft = folder / "shards" / f".{shards(folder)[0].name[:40]}.0123456789ab.tmp"
    mine = [folder / ".notes.tmp", folder / "shards" / "mine.parquet"]
    for path in (draft, *mine):
        path.write_text("x")
    run(folder)
    assert [path.exists() for path in (draft, *mine)] == [False, True, True]


@pytest.mark.parametrize(
    "changes", [{"seed": 1}, {"p": 0.2}, {"evaders": 4}, {"methods": ["degree"]}, {"network": "ba"}]
)
def test_a_different_spec_is_refused_by_its_key(folder, whole, changes):
    with pytest.raises(hw.InputError, match=f"differs in {next(iter(changes))}\\."):
        run(folder, **changes)
    assert contents(folder) == contents(whole)


def by_default(network, infected, power=1):
    return {node: network.degree(node) ** power for node in infected}


def defined(source):
    exec(source, names := {"by_default": by_default})
    return names["score"]


class Powered:
    def __init__(self, power):
        self.power = power

    def __call__(self, network, infected):
        return by_default(network, infected, self.power)


def closed_over(power):
    return lambda network, infected: by_default(network, infected, power)


@pytest.mark.parametrize(
    "make",
    [
        closed_over,
        lambda power: functools.partial(by_default, power=power),
        lambda power: defined(f"def score(n, i): return by_default(n, i, {power})"),
        lambda power: defined(f"P = {power}\nscore = lambda n, i: by_default(n, i, P)"),
        lambda power: defined(
            f"p = lambda: {power}\nscore = lambda n, i: {{v: p() * len(str(v)) for v in i}}"
        ),
        Powered,
        lambda power: Powered(power).__call__,
    ],
)
def test_a_changed_function_is_a_different_spec(tmp_path, make):
    light = functools.partial(run, tmp_path, network="ba", strategies=[])
    light(methods=[make(1)], networks=1)
    assert units_run(light(methods=[make(1)], networks=2)) == [1, 1]
    with pytest.raises(hw.InputError, match="differs in methods"):
        light(methods=[make(-1)])


def test_a_run_stopped_by_ctrl_c_resumes_though_its_function_keeps_count(tmp_path):
    calls = 0

    def counting(network, infected):
        nonlocal calls
        calls += 1
        if calls == 8:
            raise KeyboardInterrupt
        return by_default(network, infected)

    with pytest.raises(KeyboardInterrupt):
        run(tmp_path, methods=[counting], strategies=[])
    assert units_run(run(tmp_path, methods=[counting], strategies=[])) == [2, 4]


def test_data_may_move_but_not_change(tmp_path):
    edges = list(nx.karate_club_graph().edges)
    for name, listed in (("a", edges), ("b", edges[::-1]), ("c", edges[1:])):
        (tmp_path / name).mkdir()
        hw.write_network(listed, tmp_path / name / "club.csv")
    run(tmp_path / "out", network=tmp_path / "a/club.csv")
    assert str(tmp_path) not in (tmp_path / "out/manifest.json").read_text()
    assert units_run(run(tmp_path / "out", network=tmp_path / "b/club.csv")) == [3]
    with pytest.raises(hw.InputError, match="differs in network"):
        run(tmp_path / "out", network=tmp_path / "c/club.csv")


def test_a_newer_format_is_refused(folder):
    (folder / "manifest.json").write_text('{"format_version": 2}')
    for attempt in (run, hw.open_study):
        with pytest.raises(hw.InputError, match=r"format version 2.*Upgrade"):
            attempt(folder)


@pytest.mark.parametrize("text", ["", "[]", '{"format_version": 1, "id": "x"}'])
def test_a_damaged_manifest_is_refused_with_a_cure_that_works(folder, whole, text):
    (folder / "manifest.json").write_text(text)
    with pytest.raises(hw.InputError, match="Delete it and repeat"):
        run(folder)
    (folder / "manifest.json").unlink()
    with pytest.raises(hw.InputError, match="not this study's"):
        run(folder, seed=1)
    assert units_run(run(folder)) == []
    assert contents(folder) == contents(whole)


def test_other_things_are_not_taken_for_a_study(tmp_path):
    (tmp_path / "summary.csv").write_text("mine")
    with pytest.raises(hw.InputError, match="Choose another folder"):
        run(tmp_path)
    with pytest.raises(hw.InputError, match="not a folder"):
        run(tmp_path / "summary.csv")
    with pytest.raises(hw.InputError, match="holds no study"):
        hw.open_study(tmp_path)
    assert (tmp_path / "summary.csv").read_text() == "mine"


def test_memory_does_not_grow_with_the_trials(tmp_path):
    def peak(networks):
        given = {"network": nx.karate_club_graph(), "methods": ["degree"], "evaders": 1}
        idle = {"strategy": lambda network, infected, source, budget: [], "budget": 200}
        tracemalloc.start()
        run(tmp_path / str(networks), networks=networks, strategies=[idle], **given)
        _, size = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return size

    peak(1)
    kept_if_leaking = 30 * 201 * 6 * 4
    assert peak(32) - peak(2) < kept_if_leaking / 2


def test_a_folder_of_format_1_keeps_opening():
    """Users hold folders like this one. Never regenerate it."""
    before = sorted(FORMAT_1.rglob("*"))
    study = hw.open_study(FORMAT_1)
    written = pl.read_csv(FORMAT_1 / "summary.csv")
    assert study.complete
    assert study.summary.select(written.columns).equals(written)
    assert len(study.ranks().collect()) == 4 * 2 * 3 * 2
    assert sorted(FORMAT_1.rglob("*")) == before


def test_a_folder_of_format_1_can_be_extended(tmp_path):
    folder = shutil.copytree(FORMAT_1, tmp_path / "old")
    study = hw.run_study(FORMAT_1 / "spec.toml", folder, networks=3, workers=1)
    assert units_run(study) == [4, 2]
    assert len(study.ranks().collect()) == 6 * 2 * 3 * 2
