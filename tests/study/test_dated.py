"""Studies that carry dates and states."""

import json
from collections import Counter
from datetime import date

import networkx as nx
import polars as pl
import pytest

import headwater as hw
from headwater.report._study._figures import drawings
from headwater.study.design._design import design
from headwater.study.design._spec import load
from headwater.study.engine._draw import trials

EXACT = {"noise": 0, "undated": 0, "unreported": 0, "lost_ties": 0, "resolution": 0}
OUTBREAKS = {
    "networks": 2,
    "evaders": 4,
    "network": "ws",
    "nodes": 100,
    "diffusion": "outbreak",
    "outbreak_size": 12,
    "methods": ["degree"],
    "strategies": [],
}


def run(folder, **changes):
    return hw.run_study(OUTBREAKS, folder, workers=1, **changes)


def seen(spec, cell=0, **changes):
    return [trial.snapshot.seen for trial in trials(design(load(spec, changes)).cells[cell], 0)]


def test_exact_dates_give_the_source_away_until_it_lies(tmp_path):
    lies = [{"strategy": ["withhold-onset", "delay-onset+remove-earliest"], "budget": 2}]
    study = run(tmp_path, strategies=lies, **EXACT)
    rows = study.summary.filter(method="earliest")
    assert rows.filter(step=0)["top1"].to_list() == [1]
    assert rows.filter(strategy="withhold-onset")["mean_rank"].to_list() == [12, 12]
    assert rows.filter(pl.col("step") > 0)["top1"].max() == 0
    assert study.summary.filter(method="degree", strategy="withhold-onset")["change"].max() == 0
    names = [drawing.name for drawing in drawings(study.summary)]
    assert "heat-lies" in names
    assert "heat-edges" not in names


def test_withheld_dates_leave_the_same_record_and_no_baseline(tmp_path):
    study = run(tmp_path, dates=[True, False], outbreak_size=[8, 12])
    assert study.summary.select("outbreak_size", "dates", "method", "cases").rows()[:3] == [
        (8, True, "degree", 8),
        (8, True, "earliest", 8),
        (8, False, "degree", 8),
    ]
    for dated, undated in zip(seen(OUTBREAKS), seen(OUTBREAKS, dates=False), strict=True):
        assert dated.infected == undated.infected
        assert list(dated.network.edges) == list(undated.network.edges)
        assert len(dated.onsets) > len(undated.onsets) == 0


def test_the_record_has_the_faults_that_were_asked_for():
    records = seen(OUTBREAKS, evaders=60, undated=0.5, unreported=0.25, lost_ties=0.2)
    cases = sum(len(one.infected) for one in records)
    assert cases / 60 == pytest.approx(1 + 11 * 0.75, abs=0.6)
    assert sum(len(one.onsets) for one in records) / cases == pytest.approx(0.5, abs=0.07)
    assert sum(one.network.n_edges for one in records) / 60 == pytest.approx(160, abs=3)


def test_other_models_are_dated_only_on_request():
    plain = OUTBREAKS | {"diffusion": "si", "outbreak_size": None}
    for undated, dated in zip(seen(plain), seen(plain, delay=0, **EXACT), strict=True):
        assert (undated.infected, dict(undated.onsets)) == (dated.infected, {})
        assert sorted(dated.onsets.values())[0] == 0 < sorted(dated.onsets.values())[1]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"diffusion": "si", "methods": ["earliest"]}, "earliest needs dates"),
        ({"diffusion": "si", "strategies": ["lie"]}, "delay-onset needs dates"),
        ({"dates": False, "methods": ["earliest"]}, "Every method needs dates"),
        ({"undated": 2}, "undated must be a probability"),
        ({"outbreak_size": 0}, "outbreak_size must be"),
        ({"missing": "drop"}, "missing names"),
        ({"evaders": "every"}, "evaders must be"),
    ],
)
def test_a_fault_is_refused_before_any_work(tmp_path, changes, message):
    with pytest.raises(hw.InputError, match=message):
        run(tmp_path / "out", **changes)
    assert not (tmp_path / "out").exists()


def test_the_published_benchmark_starts_once_from_every_node_and_shows_states():
    light = {"methods": ["degree"], "states": [True, False]}
    shown, withheld = design(load("markov-sir", light)).cells
    drawn = [trial for batch in range(3) for trial in trials(shown, batch)]
    assert Counter(trial.evader for trial in drawn) == dict.fromkeys(range(34), 3)
    assert len({trial.number for trial in drawn}) == 3 * 34
    assert drawn[0].model == hw.MarkovSIR(infection=1.3, recovery=1, duration=0.85)
    assert min(len(trial.snapshot) for trial in drawn) == 1
    assert {trial.snapshot.evidence for trial in drawn} == {("states",)}
    assert any(trial.snapshot.seen.recovered for trial in drawn)
    assert {trial.snapshot.evidence for trial in trials(withheld, 0)} == {()}


@pytest.fixture
def chain(tmp_path):
    def write(rows):
        (folder := tmp_path / "chain").mkdir(exist_ok=True)
        (folder / "network.csv").write_text("source,target\na,b\nb,c\n")
        (folder / "cascades.csv").write_text("cascade,node,is_source,onset,recovered\n" + rows)
        return {"network": folder, "methods": ["degree"], "strategies": []}

    return write


def test_recorded_cascades_bring_their_dates_and_states(chain, tmp_path):
    spec = chain("1,a,1,2024-03-01,1\n1,b,0,2024-03-04,0\n1,c,0,NA,0\n2,c,1,,0\n2,b,0,,0\n")
    first, second = seen(spec)
    assert dict(first.onsets) == {"a": date(2024, 3, 1), "b": date(2024, 3, 4)}
    assert (first.recovered, second.recovered, dict(second.onsets)) == (("a",), (), {})
    study = hw.run_study(spec, tmp_path / "out", workers=1)
    assert study.summary.filter(method="earliest")["top1"].to_list() == [(1 + 0.5) / 2]
    spec = chain("1,a,1,2024-03-02,1\n1,b,0,2024-03-04,0\n1,c,0,NA,0\n2,c,1,,0\n2,b,0,,0\n")
    with pytest.raises(hw.InputError, match="differs in network"):
        hw.run_study(spec, tmp_path / "out", workers=1)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_cascades_may_be_saved_as_a_spreadsheet_does(chain, encoding):
    spec = chain("")
    text = "Ours;;;\r\nCascade;Node;Is source;Onset\r\n1;a;TRUE;14.03.2024\r\n;;;\r\n1;b;0.0;?"
    (spec["network"] / "cascades.csv").write_bytes(text.encode(encoding))
    (one,) = seen(spec)
    assert (one.infected, dict(one.onsets)) == (("a", "b"), {"a": date(2024, 3, 14)})


@pytest.mark.parametrize("last", ["1,b,0,soon,0", "1,a,1,2,0"])
def test_a_bad_onset_is_an_error_only_if_dates_were_asked_for(chain, caplog, last):
    spec = chain(f"1,a,1,1,0\n{last}\n")
    assert not seen(spec)[0].onsets
    assert "line 3" in caplog.text
    with pytest.raises(hw.InputError, match="line 3"):
        seen(spec, dates=True)


def test_cases_with_no_tie_are_kept_on_request(chain):
    spec = chain("1,a,1,1,\n1,alone,0,2,\n")
    with pytest.raises(hw.InputError, match="missing=keep"):
        seen(spec)
    assert dict(seen(spec, missing="keep")[0].onsets) == {"a": 1, "alone": 2}


def test_observations_from_python_are_used_whole():
    club = nx.karate_club_graph()
    record = hw.simulate(club, 5, hw.Outbreak(cases=10), seed=1).observe()
    spec = {"network": {"graph": club, "cascades": [(5, record)]}, "methods": ["degree"]}
    assert seen(spec) == [record]


def test_the_command_prints_how_often_each_method_is_right(cli, tmp_path):
    words = ("study", "run", "field-outbreaks", "--quick", "--out", tmp_path, "--workers", 1)
    words += ("--set", "methods=degree", "--set", "network=ws")
    assert {"top1", "earliest"} <= set(cli(*words).out.split())
    rows = json.loads(cli(*words, "--format", "json").out)
    assert [row["method"] for row in rows] == ["degree", "earliest"] * 2
