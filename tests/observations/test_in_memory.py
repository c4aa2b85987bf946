import pickle
from datetime import UTC, date, datetime, timedelta, timezone

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import sparse

import headwater as hw
from headwater.observations import clock_of
from tests.observations.helpers import rows

TABLE = {"a": ["z", "b", "z"], "b": ["b", "c", "b"], "seconds": [20, 40, 60], "time": [1, 2, 3]}
ROWS = [("b", "c", 40, 2), ("z", "b", 20, 1), ("z", "b", 60, 3)]
MARCH = [date(2024, 3, day) for day in range(1, 10)]


def multigraph(kind):
    return kind([(u, v, {"weight": w, "time": t}) for u, v, w, t in ROWS])


@pytest.mark.parametrize(
    ("data", "directed"),
    [
        (multigraph(nx.MultiDiGraph), None),
        (igraph.Graph.TupleList(ROWS, directed=True, edge_attrs=["weight", "time"]), None),
        (pd.DataFrame(TABLE), True),
        (pl.DataFrame(TABLE), True),
        (pl.DataFrame(TABLE).lazy(), True),
        (pd.DataFrame(TABLE).set_index(["a", "b"]), True),
    ],
)
def test_every_kind_of_input_keeps_its_details(data, directed, caplog):
    seen = hw.Observations(data, directed=directed)
    assert seen.contacts.directed and rows(seen.contacts) == ROWS
    assert seen.network.edges == [("b", "c"), ("b", "z")]
    assert "ignored" not in caplog.text
    assert rows(pickle.loads(pickle.dumps(seen)).replace(infected=["b"]).contacts) == ROWS


def test_details_can_be_turned_off_at_once_or_later():
    graph = multigraph(nx.MultiDiGraph)
    assert not hw.Observations(multigraph(nx.MultiGraph), directed=True).contacts.directed
    assert not hw.Observations(pd.DataFrame(TABLE)).contacts.directed
    assert hw.Observations(nx.path_graph(3)).contacts is None
    off = {"directed": False, "weight_column": False, "time_column": False}
    assert hw.Observations(graph, **off).contacts is None
    assert hw.Observations(graph).replace(**off).contacts is None
    with pytest.raises(hw.InputError, match="a Network no longer has them"):
        hw.Observations(hw.Network(graph), directed=True)


def test_a_matrix_is_directed_unless_it_is_symmetric():
    one_way = hw.Observations(sparse.csr_array([[0, 2], [3, 0]])).contacts
    assert one_way.directed and rows(one_way) == [(0, 1, 2), (1, 0, 3)]
    both = hw.Observations(sparse.csr_array([[0, 0.1 + 0.2], [0.3, 0]])).contacts
    assert not both.directed and len(both) == 1


def test_what_is_retweeted_passes_to_who_retweets():
    table = pl.DataFrame({"user": ["fan"], "retweeted": ["star"]})
    assert rows(hw.Observations(table, directed=True).contacts) == [("star", "fan")]


def test_signed_weights_are_set_aside_unless_they_are_named(caplog):
    graph = nx.Graph([(1, 2, {"weight": 2}), (2, 3, {"weight": -1})])
    assert hw.Observations(graph).contacts is None
    assert "(2 - 3) has -1 for 'weight', which is negative, so" in caplog.text
    with pytest.raises(hw.InputError, match=r"Edge 2 \(2 - 3\) has -1"):
        hw.Observations(graph, weight_column="weight")
    with pytest.raises(hw.InputError, match="did you mean 'weight'"):
        hw.Observations(graph, weight_column="wieght")


@pytest.mark.parametrize(
    "column", [MARCH[:2], pd.to_datetime(MARCH[:2]), ["2024-03-01", "2024-03-02"]]
)
def test_dates_of_any_type(column):
    table = pd.DataFrame({"source": [1, 2], "target": [2, 3], "date": column, "onset": [5, 6]})
    assert rows(hw.Observations(table).contacts) == [(1, 2, MARCH[0]), (2, 3, MARCH[1])]


def test_a_period_is_a_contact_on_each_day():
    table = {"who": ["a"], "whom": ["b"], "from": MARCH[:1], "to": MARCH[2:3], "hours": [6]}
    found = rows(hw.Observations(pl.DataFrame(table)).contacts)
    assert found == [("a", "b", 2, day) for day in MARCH[:3]]


def test_contact_times_go_on_the_clock_of_the_onsets(caplog):
    noon = datetime(2024, 3, 2, 12, tzinfo=UTC)
    graph = nx.Graph([(1, 2, {"time": noon.timestamp()})])
    seen = hw.Observations(graph, onsets={1: MARCH[0], 2: MARCH[4]})
    assert rows(seen.contacts) == [(1, 2, noon.replace(tzinfo=None))]
    assert clock_of(seen).kind == "date"
    tokyo = timezone(timedelta(hours=9))
    graph = nx.Graph([(1, 2, {"time": datetime(2024, 3, 2, 21)})])
    seen = hw.Observations(graph, onsets={1: datetime(2024, 3, 1, tzinfo=tokyo)})
    assert rows(seen.contacts) == [(1, 2, noon)]


@pytest.mark.parametrize(
    ("time", "onsets", "why"),
    [(3, MARCH[:2], "are numbers, but"), (MARCH[0], [0, 1], "are dates"), (9e4, [0, 5], "apart")],
)
def test_guessed_times_yield_to_onsets(time, onsets, why, caplog):
    graph, onsets = nx.Graph([(0, 1, {"time": time})]), dict(enumerate(onsets))
    assert hw.Observations(graph, onsets=onsets).contacts is None
    assert why in caplog.text


def test_named_times_of_the_wrong_kind_are_an_error():
    with pytest.raises(hw.InputError, match="all one way"):
        hw.Observations(nx.Graph([(0, 1, {"at": 3})]), onsets={0: MARCH[0]}, time_column="at")


@pytest.mark.parametrize("names", [("source", "target"), ("who", "whom")])
@pytest.mark.parametrize("nodes", [("ann", "bo", "cy"), (1, 2, 3)])
def test_keys_in_the_index_of_pandas_are_the_ends(names, nodes):
    (a, b), (x, y, z) = names, nodes
    log = pd.DataFrame({a: [x, x, y], b: [y, y, z], "minutes": [1, 2, 3]})
    groups = log.groupby([a, b])
    for table in (
        groups.size(),
        groups.sum(),
        groups["minutes"].agg(["count", "sum"]),
        groups["minutes"].agg(["mean", "std"]),
        log.value_counts([a, b]),
        log.set_index(a),
        log.set_index(a)[b],
        log[[a, b]].rename_axis("edge"),
        log[[a, b]].set_axis(["e1", "e2", "e3"]),
        nx.to_pandas_adjacency(nx.path_graph(nodes)),
    ):
        assert set(map(frozenset, hw.Network(table).edges)) == {
            frozenset((x, y)),
            frozenset((y, z)),
        }
    assert rows(hw.Observations(groups.size()).contacts) == [(x, y, 2), (y, z, 1)]
    with pytest.raises(hw.InputError, match=r"Pass its \.index"):
        hw.Observations(log, log.groupby(a).size())


def test_igraph_keeps_the_ids_of_graphml(tmp_path):
    graph = nx.path_graph(["ann", "bo", "cy"])
    nx.write_graphml(graph, tmp_path / "g.graphml")
    read = igraph.Graph.Read_GraphML(str(tmp_path / "g.graphml"))
    assert set(map(frozenset, hw.Network(read).edges)) == set(map(frozenset, graph.edges))


def test_float_ids_get_a_warning(caplog):
    hw.Network(np.array([[1384406617290510123, 2]], float))
    assert "rounded" in caplog.text
