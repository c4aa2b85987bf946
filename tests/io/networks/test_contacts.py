"""Direction, weights and times from every format."""

import json
import random
from datetime import UTC, date, datetime

import networkx as nx
import pytest
import scipy.io

import headwater as hw
from headwater.io import Upload, load_network
from headwater.io.edges._parsed import Options
from tests.io.helpers import workbook
from tests.io.test_containers import parquet
from tests.observations.helpers import rows

ARCS = [("a", "b", 2, 10), ("c", "b", 3.5, 20)]
MARCH = [None, *(date(2024, 3, day) for day in range(1, 32))]


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return load_network(Upload("input", data), Options(**options))


def dump(convert):
    return lambda graph, path: path.write_text(json.dumps(convert(graph)))


WRITERS = {
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "gml": nx.write_gml,
    "edgelist": nx.write_edgelist,
    "node-link": dump(lambda graph: nx.node_link_data(graph, edges="links")),
    "adjacency": dump(nx.adjacency_data),
    "cytoscape": dump(nx.cytoscape_data),
    "triples": dump(lambda graph: list(graph.edges(data=True))),
    "csv": lambda graph, path: nx.to_pandas_edgelist(graph).to_csv(path),
    "xlsx": lambda _, path: path.write_bytes(workbook(S=[["from", "to", "n", "day"], *ARCS])),
    "parquet": lambda _, path: path.write_bytes(
        parquet(t=[10, 20], u=["a", "c"], v=["b", "b"], w=[2.0, 3.5])
    ),
    "pajek": nx.write_pajek,
    "matrix": lambda graph, path: nx.to_pandas_adjacency(graph).to_csv(path),
}


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("writer", WRITERS)
def test_every_format_keeps_what_it_holds(tmp_path, writer):
    graph = nx.DiGraph([(u, v, {"weight": w, "time": t}) for u, v, w, t in ARCS])
    WRITERS[writer](graph, tmp_path / "file")
    data = (tmp_path / "file").read_bytes()
    expected = [arc[:3] for arc in ARCS] if writer in ("pajek", "matrix") else ARCS
    contacts = read(data, directed=True).contacts
    assert contacts.directed and rows(contacts) == expected
    assert not read(data).contacts.directed
    assert read(data, weight_column=False, time_column="none").contacts is None


@pytest.mark.parametrize("form", [nx.to_scipy_sparse_array, nx.to_numpy_array])
def test_the_rows_of_matrix_market_are_where_arcs_start(tmp_path, form):
    scipy.io.mmwrite(tmp_path / "x.mtx", form(nx.DiGraph([(1, 2, {"weight": 4}), (2, 3)])))
    contacts = read((tmp_path / "x.mtx").read_bytes(), directed=True).contacts
    assert rows(contacts) == [("1", "2", 4), ("2", "3", 1)]


@pytest.mark.parametrize(
    ("text", "weights"),
    [
        ("1 2 9\n2 3 8\n", (9, 8)),
        ("V1,V2,V3\n1,2,9\n2,3,8\n", (9, 8)),
        ("3 2 1\n2 9\n1 9 3 8\n2 8\n", (9, 8)),
        ("p edge 3 2\ne 1 2 9\ne 2 3 8\n", (9, 8)),
        ("0,9,0\n9,0,8\n0,8,0\n", (9, 8)),
        ("a;b;Dauer (min)\n1;2;0,5\n2;3;1.234,5\n", (0.5, 1234.5)),
        ('a,b,messages\n1,2,"1,200"\n2,3,7\n', (1200, 7)),
        ("a,b,duration\n1,2,0:01:30\n2,3,1 h 5 min\n", (90, 3900)),
        ("a,b,weight\n1,2,NA\n,,\n2,3,0\n", (None, 0)),
        ("from,to,n\n1,2,4\nfrom,to,n\n2,3,5\n", (4, 5)),
    ],
)
def test_weights_as_they_are_written(text, weights):
    assert rows(read(text).contacts) == [("1", "2", weights[0]), ("2", "3", weights[1])]


@pytest.mark.parametrize(
    ("text", "times"),
    [
        ("1291597340\t1\t2\tA\tB\n1291597360\t2\t3\tB\tB\n", (1291597340, 1291597360)),
        ("1 2 1291597340\n2 3 1291597360\n", (1291597340, 1291597360)),
        ("t i j\n31220 1 2\n31240 2 3\n", (31220, 31240)),
        ("% asym unweighted\n1 2 1 5\n2 3 1 7\n", (5, 7)),
        ("a,b,date\n1,2,02/03/2024\n2,3,13/03/2024\n", (MARCH[2], MARCH[13])),
        ("a,b,date\n1,2,20240302\n2,3,\n", (MARCH[2], None)),
        ("1,2,2 Mar 2024\n2,3,3 Mar 2024\n", (MARCH[2], MARCH[3])),
        (
            "caller,callee,start time\n1,2,3/13/2024 9:05 PM\n2,3,3/2/2024 12:00:07 AM\n",
            (datetime(2024, 3, 13, 21, 5), datetime(2024, 3, 2, 0, 0, 7)),
        ),
        (
            "date,time,caller,callee\n2024-03-02,09:05,1,2\n2024-03-03,18:00,2,3\n",
            (datetime(2024, 3, 2, 9, 5), datetime(2024, 3, 3, 18)),
        ),
        (
            "a,b,created_at\n1,2,2024-03-02T09:00:00+02:00\n2,3,2024-03-02T08:00:00Z\n",
            (datetime(2024, 3, 2, 7, tzinfo=UTC), datetime(2024, 3, 2, 8, tzinfo=UTC)),
        ),
    ],
)
def test_times_as_they_are_written(text, times):
    assert rows(read(text).contacts) == [("1", "2", times[0]), ("2", "3", times[1])]


def test_a_bare_number_beside_pairs_that_repeat(caplog):
    assert read("1 2 5\n1 2 8\n2 3 11\n").contacts.times.tolist() == [5, 8, 11]
    assert read("1 2 8\n1 2 5\n2 3 11\n").contacts is None
    assert "--weight-column 3 or --time-column 3" in caplog.text
    assert read("1 2 8\n1 2 5\n2 3 11\n", time_column="3").contacts.times.tolist() == [8, 5, 11]


@pytest.mark.parametrize("days", [("2024-03-03", "2024-03-04"), ("3 Mar 2024", "4 Mar 2024"), "34"])
def test_from_and_to_may_be_a_period(days):
    reading = read("case,contact,from,to\nAna,Bo,{},{}\n".format(*days))
    times = (3, 4) if days == "34" else MARCH[3:5]
    assert rows(reading.contacts) == [("Ana", "Bo", time) for time in times]
    assert reading.columns == {"columns": "case,contact", "time_column": "from,to"}


def test_an_edge_of_gexf_is_there_in_each_of_its_spells():
    text = '<gexf><graph mode="dynamic"><edge source="a" target="b"{}</edge></graph></gexf>'
    spells = '><spells><spell start="1" end="2"/><spell timestamp="7"/></spells>'
    assert read(text.format(spells)).contacts.times.tolist() == [1, 2, 7]
    assert read(text.format(' start="1">')).contacts is None


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("a,b,weight\n1,2,4\n\n2,3,-1\n", {"weight_column": "weight"}, "line 4 has '-1' in column"),
        ("1 2 1\n2 3 -1\n", {"weight_column": 3}, "line 2 has '-1' in column 3, which is negative"),
        ("a,b,n\n1,2,4\n2,3,lots\n", {"weight_column": "N"}, "line 3 has 'lots'"),
        ("*Vertices 2\n*Arcs\n1 2 -3\n", {"weight_column": "weight"}, "line 3 has '-3'"),
        ("a,b,date\n1,2,2024-03-01\n2,3,soon\n", {"time_column": "date"}, "line 3 has 'soon'"),
        ("a,b,date\n1,2,01/02/2024\n2,3,02/03/2024\n", {"time_column": "date"}, "--date-order"),
        ("a,b,time\n1,2,09:00\n", {"time_column": "time"}, "a time of day with no date"),
        ("u,v,start,end\n1,2,5,4\n", {"time_column": "start,end"}, "before the start"),
    ],
)
def test_bad_values_are_set_aside_unless_they_are_asked_for(caplog, text, options, cause):
    assert read(text).contacts is None
    assert cause in caplog.text
    with pytest.raises(hw.InputError, match=cause):
        read(text, **options)


def test_a_column_that_is_not_there():
    with pytest.raises(hw.InputError, match="did you mean 'weight'"):
        read("u,v,weight\n1,2,3\n", weight_column="wieght")
    with pytest.raises(hw.InputError, match="leave out --time-column"):
        read("u,v\n1,2\n", time_column="time")


@pytest.mark.parametrize(
    "text",
    [
        "# Directed graph\n1 2\n2 3\n",
        "sender,recipient\n1,2\n2,3\n",
        "1 2\n2 1\n2 3\n3 2\n3 4\n",
        ",a,b\na,0,2\nb,5,0\n",
    ],
)
def test_a_file_that_looks_directed_says_so(caplog, text):
    read(text, directed=False)
    assert "--directed" not in caplog.text
    read(text)
    assert "read as undirected" in caplog.text and "--directed" in caplog.text


@pytest.mark.parametrize(
    "text",
    [
        "*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n",
        "Source,Target,Type\n1,2,Directed\n2,3,Undirected\n",
        '<graphml><graph edgedefault="undirected"><edge source="1" target="2" directed="true"/>'
        '<edge source="2" target="3"/></graph></graphml>',
    ],
)
def test_undirected_edges_among_arcs_go_both_ways(text):
    assert rows(read(text, directed=True).contacts) == [("1", "2"), ("2", "3"), ("3", "2")]


def test_a_symmetric_matrix_has_no_direction(caplog):
    assert read(",a,b\na,0,1\nb,1,0\n", directed=True).contacts is None
    assert "despite --directed" in caplog.text


def test_what_is_followed_passes_to_the_follower():
    assert rows(read("follower,followee\nfan,star\n", directed=True).contacts) == [("star", "fan")]


@pytest.mark.parametrize("gap", ["", "7,8,,9\n"])
def test_a_large_log_keeps_its_rows_in_step(monkeypatch, gap):
    monkeypatch.setattr("headwater.io.tables._delimited.QUICK_FROM_BYTES", 0)
    rng = random.Random(0)
    log = [(str(rng.randrange(9)), str(rng.randrange(9)), n + 2.0, n / 2) for n in range(200)]
    text = "i,j,seconds,t\n" + gap + "".join("{},{},{},{}\n".format(*row) for row in log)
    log += [("7", "8", None, 9.0)] * bool(gap)
    assert rows(read(text).contacts) == sorted(log, key=str)
