"""Collections of nodes and edges that Python would silently take for something else."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import headwater as hw

PATH = hw.Network([(0, 1), (1, 2), (2, 3), (3, 4)])
WORDS = hw.Network([("a", "b"), ("ab", "b"), ("b", "c")])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: hw.Network([("a", "b")], nodes="Ana"), "collection of node labels"),
        (lambda: hw.Network(WORDS, nodes=[float("nan")]), "missing value nan"),
        (lambda: hw.Network([("a", "b")], nodes=[["x"]]), "hashable"),
        (lambda: hw.Network(pd.DataFrame([[1, 2]], columns=["a", "a"])), "repeat a name"),
        (lambda: WORDS.subgraph("ab"), "collection of node labels"),
        (lambda: WORDS.edited(nodes="Zed"), "collection of node labels"),
        (lambda: WORDS.edited(add=["ac"]), "add must be a collection of node pairs"),
        (lambda: PATH.edited(remove=(0, 1)), "remove must be a collection of node pairs"),
        (lambda: PATH.edited(add=[(0, 2, 1)]), r"it holds \(0, 2, 1\)"),
        (lambda: hw.locate(PATH, np.array([0, 0, 1, 1, 1]), "degree"), "mask of 0 and 1"),
        (lambda: hw.locate(PATH, pd.Series([0.0, 0, 1, 1, 1]), "degree"), "mask of 0 and 1"),
        (lambda: hw.hide(PATH, None, 1, lambda *_: [hw.Step(planted="xy")]), "node labels"),
    ],
)
def test_what_would_be_misread_is_refused(call, cause):
    with pytest.raises(hw.InputError, match=cause):
        call()


def test_the_nodes_of_a_networkx_graph_are_a_list_of_labels():
    assert set(hw.locate(PATH, nx.path_graph(2).nodes, "degree").scores) == {0, 1}


def test_an_array_of_new_nodes_gives_plain_labels():
    assert {type(node) for node in hw.Network([(1, 2)], nodes=np.arange(4))} == {int}


def test_numpy_labels_make_a_column_of_integers():
    ranking = hw.locate([(np.int64(1), np.int64(2))], None, "degree")
    assert ranking.to_frame()["node"].sum() == 3


def test_one_name_is_not_written_as_letters(tmp_path):
    with pytest.raises(hw.InputError, match="collection of node labels"):
        hw.write_infected("Ana", tmp_path / "cases.csv")


def test_a_step_may_hold_a_generator():
    plan = hw.hide(PATH, None, 1, lambda *_: [hw.Step(added=((1, k) for k in (3, 4)))])
    assert plan.added == [(1, 3), (1, 4)]


def test_a_number_that_is_also_text_gets_a_note(caplog):
    assert len(hw.Network(pd.DataFrame({"source": [1, 2], "target": ["2", "3"]}))) == 4
    assert "2 and '2' are different nodes (1 such pair)" in caplog.text
