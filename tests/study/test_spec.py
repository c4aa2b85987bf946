import re

import networkx as nx
import numpy as np
import pytest

import headwater as hw
from headwater.detection._registry import CENTRALITIES, PAPER_METHODS
from headwater.study.design._design import design
from headwater.study.design._spec import built_in, load
from tests.study.small import SMALL


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"evadrs": 2}, "'evadrs' in the spec (did you mean 'evaders'?)"),
        ({"quick": {"node": 9}}, "'node' in [quick]"),
        ({"scenario": [{"name": "a", "round": 2}]}, "'round' in scenario 1"),
        ({"scenario": [{"name": "a"}, {"name": "a"}]}, "Scenario 2 needs a name"),
        ({"scenario": [{"name": "a", "seed": 1}]}, "'seed' in scenario 1"),
        ({"networks": 0}, "networks must be a whole number"),
        ({"evaders": [1, 2]}, "evaders must be a whole number"),
        ({"seed": -1}, "seed must be"),
        ({"nodes": [100, 100]}, "nodes must list one value or more, each once"),
        ({"rounds": []}, "rounds must list"),
        ({"rounds": [5, 2.5]}, "rounds must be a whole number"),
        ({"p": "high"}, "p must be a number"),
        ({"p": [0.1, 1.5]}, "p must be a probability"),
        ({"p": 0.1, "branching": 0.5}, "only one of the two"),
        ({"mean_degree": [4, 5]}, "even mean_degree"),
        ({"evader_percentile": 101}, "from 0 to 100"),
        ({"keep_connected": "yes"}, "keep_connected must be true or false"),
        ({"diffusion": "sis"}, "Unknown diffusion model 'sis'"),
        ({"diffusion": "threshold", "methods": ["random-walk"]}, "needs a model with p"),
        ({"network": ["baa"]}, "did you mean 'ba'"),
        ({"network": []}, "--data"),
        ({"network": ["ba", "ba"]}, "the network 'ba' twice"),
        ({"network": [{"modle": "ba"}]}, "'modle'"),
        ({"network": [{"name": "x"}]}, "one of the keys model, file and graph"),
        ({"network": [{"model": "ba", "source": 1}]}, "'source'"),
        ({"network": lambda: nx.path_graph(3)}, "must take a seed"),
        ({"network": {"graph": [(1, 2)], "source": 1}}, "infected and source"),
        ({"network": {"graph": [(1, 2)], "cascades": [(1, [2])]}}, "Cascade 1 of network: The"),
        ({"methods": []}, "methods is empty"),
        ({"methods": ["rumour"]}, "did you mean 'rumor'"),
        ({"methods": ["paper", "degree"]}, "'degree' twice"),
        ({"methods": [{"method": "monte-carlo", "sample": 5}]}, "'sample'"),
        ({"methods": [{"method": "monte-carlo", "samples": 0}]}, "samples must be"),
        ({"methods": [{"method": "monte-carlo", "model": False}]}, "needs a diffusion model"),
        ({"methods": [{"method": "monte-carlo", "model": {"q": 1}}]}, "'q'"),
        ({"methods": [lambda network, infected, depth: {}]}, "needs a value for 'depth'"),
        ({"methods": ["missing.py:score"]}, "no file missing.py"),
        ({"methods": ["math:sqr"]}, "did you mean 'sqrt'"),
        ({"strategies": ["remove-maxdegree"]}, "did you mean 'remove-max-degree'"),
        ({"strategies": [{"strategy": "add", "budgt": 2}]}, "'budgt'"),
        ({"strategies": [{"strategy": "add", "links": 2}]}, "takes no links"),
        ({"strategies": [{"strategy": "add", "target": "degree"}]}, "takes no target"),
        ({"strategies": [{"strategy": "add-random", "name": "none"}]}, "'none' twice"),
        ({"strategies": ["add", "add-random"]}, "'add-random' twice"),
        ({"strategies": ["greedy"]}, "needs the method it hides from"),
    ],
)
def test_a_fault_is_refused_before_any_work(tmp_path, changes, message):
    with pytest.raises(hw.InputError, match=re.escape(message)):
        hw.run_study(SMALL | changes, tmp_path / "out", workers=1)
    assert not (tmp_path / "out").exists()


def test_a_misspelt_keyword_or_name_is_refused(tmp_path):
    with pytest.raises(hw.InputError, match="did you mean 'methods'"):
        hw.run_study("standard", tmp_path, method=["degree"])
    with pytest.raises(hw.InputError, match="did you mean 'standard'"):
        hw.run_study("standrad", tmp_path)


@pytest.mark.parametrize(
    ("name", "cells", "states"),
    [
        ("standard", 3, 1 + 12 * 10 + 15 * 5),
        ("profile", 75, 13),
        ("duration", 18, 13),
        ("large", 3, 1 + 6 * 10 + 6 * 5),
        ("alternative-models", 3, 91),
        ("nearby-node", 18, 3),
        ("imperfect-knowledge", 18, 3),
        ("any-evader", 3, 91),
        ("sensitivity-percentile", 30, 13),
        ("sensitivity-rewiring", 10, 13),
        ("keep-connected", 6, 16),
    ],
)
def test_built_in_studies_have_the_papers_grids(name, cells, states):
    plan = design(load(name, {}))
    assert len(plan.cells) == cells
    for cell in plan.cells:
        assert (plan.units(cell), cell.settings["evaders"], len(cell.states)) == (100, 10, states)
        assert tuple(method.name for method in cell.methods) == PAPER_METHODS


@pytest.mark.parametrize("name", built_in())
def test_every_built_in_study_is_described_and_has_a_quick_form(name):
    data = {"network": nx.karate_club_graph()} if name.startswith("real-") else {}
    plan = design(load(name, data, quick=True))
    assert plan.record["description"].endswith(".")
    assert plan.record["networks"] < 10


def test_real_cascades_uses_the_detectors_that_need_no_model():
    recorded = {"graph": [(1, 2)], "cascades": [(1, [1, 2])]}
    (cell,) = design(load("real-cascades", {"network": recorded})).cells
    assert tuple(method.name for method in cell.methods) == CENTRALITIES
    assert cell.model(1.0) is None


def test_changes_beat_quick_which_beats_scenarios():
    spec = SMALL | {"scenario": [{"name": "a", "evaders": 7, "p": 0.3}], "quick": {"nodes": 50}}

    def settings(changes, quick):
        cell = design(load(spec, changes, quick=quick)).cells[0]
        return [cell.settings[key] for key in ("evaders", "nodes", "p")]

    assert settings({}, False) == [7, 120, 0.3]
    assert settings({}, True) == [2, 50, 0.3]
    assert settings({"evaders": 4, "p": 0.2}, True) == [4, 50, 0.2]


def test_a_sweep_multiplies_only_the_networks_it_applies_to(caplog):
    plan = design(load(SMALL, {"rewiring": np.array([0.1, 0.2]), "recovery": 0.5}))
    assert [tuple(plan.labels(cell).values()) for cell in plan.cells] == [
        ("ba", None),
        ("ws", 0.1),
        ("ws", 0.2),
    ]
    assert "do not apply" in caplog.text
    assert "recovery" in caplog.text
