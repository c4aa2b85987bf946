import json

import igraph
import networkx as nx
import pytest
import scipy.io

import headwater as hw
from tests.io.helpers import edges, ties

ABC, PATH = "a-b b-c", "1-2 2-3"
YED = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="y">
<key for="node" id="d6" yfiles.type="nodegraphics"/><graph edgedefault="directed">
<node id="n0"><data key="d6"><y:ShapeNode><y:NodeLabel>a<y:LabelModel/></y:NodeLabel></y:ShapeNode>
</data></node><node id="n1"><data key="d6"><y:NodeLabel>b</y:NodeLabel></data></node>
<edge source="n0" target="n1"/></graph></graphml>"""
LINKS = [{"source": "a", "target": "b"}, {"source": "b", "target": "c"}]
POSITIONS = [{"source": 0, "target": 1}, {"source": 1, "target": 2}]
BANNER = "%%MatrixMarket matrix coordinate "
FILES = {
    "yEd": (YED, "a-b", 2),
    "GEXF": (
        '<gexf><graph><nodes><node id="0.0" label="a"/><node id="1.0" label="b"/></nodes>'
        '<edges><edge source="0.0" target="1.0"/></edges></graph></gexf>',
        "a-b",
        2,
    ),
    "GEXF, own ids": (
        '<gexf><graph><node id="a" label="A"/><node id="b" label="B"/>'
        '<edge source="a" target="b"/></graph></gexf>',
        "a-b",
        2,
    ),
    "Latin-1 XML": (
        '<?xml version="1.0" encoding="ISO-8859-1"?><graphml><graph>'
        '<edge source="é" target="b"/></graph></graphml>'.encode("latin-1"),
        "é-b",
        2,
    ),
    "UTF-16 XML": (
        '<?xml version="1.0" encoding="UTF-16"?><graphml><graph>'
        '<edge source="é" target="b"/></graph></graphml>'.encode("utf-16"),
        "é-b",
        2,
    ),
    "GML, no labels": (
        "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ]\n"
        "edge [ source 2 target 1 ] ]",
        "1-2",
        2,
    ),
    "GML, equal labels": (
        'graph [ node [ id 1 label "x" ] node [ id 2 label "x" ]\nedge [ source 1 target 2 ] ]',
        "1-2",
        2,
    ),
    "GML, awkward labels": (
        '# c\nCreator "x"\ngraph\n[ node [ id 1 label "é [#]" graphics [ x 1 ] ]\n'
        'node [ id 2 label "A&amp;M&copy" ] edge [ source 1 target 2 ] ]',
        "é_[#]-A&M&copy",
        2,
    ),
    "Pajek, no labels": ("*Vertices 4\n*Arcs\n1 2 1.0\n*Edges\n2 3\n", PATH, 4),
    "Pajek lists": (
        '*Network x\n*Vertices 3\n1 "a" 0.1 0.2\n2 b\n3 "c"\n*Edgeslist\n2 1 3\n',
        ABC,
        3,
    ),
    "Pajek, unquoted": ("*Vertices 2\n1 a box\n2 b c\n*Edges\n1 2\n", "a-b_c", 2),
    "Pajek matrix": ("*Vertices 3\n*Matrix\n0 1 0\n1 0\n1\n0 1 0\n", PATH, 3),
    "Pajek two-mode": ("*Vertices 3 1\n*Matrix\n1 1\n", "1-2 1-3", 3),
    "Pajek relations": ('*Vertices 3\n*Arcs :1 "likes"\n1 2\n*Arcs\n2: 2 3 1\n', PATH, 3),
    "Pajek project": (
        "*Vertices 3\n*Edges\n1 2\n2 3\n*Partition p\n*Vertices 3\n1\n1\n2\n",
        PATH,
        3,
    ),
    "mtx": (BANNER + "real general\n% c\n4 4 3\n1 2 .5\n3 2 1e3\n1 4 0\n", PATH, 4),
    "mtx, size as a comment": ("%MatrixMarket matrix\n% 4 4 2\n2 1\n3 2\n", PATH, 4),
    "mtx, weighted, size as a comment": ("%MatrixMarket\n% 3 3 2\n2 1 7\n3 2 1\n", PATH, 3),
    "mtx, no banner": ("3 3 2\n2 1\n3 2\n", PATH, 3),
    "mtx, no size": (BANNER + "pattern symmetric\n2 1\n3 2\n", PATH, 3),
    "mtx, not square": (BANNER + "pattern general\n2 3 2\n1 1\n2 1\n", "r1-c1 r2-c1", 5),
    "mtx, dense": ("%%MatrixMarket matrix array real symmetric\n3 3\n0\n1\n0\n0\n1\n0\n", PATH, 3),
    "METIS": ("% c\n4 2\n2\n1 3\n2\n\n", PATH, 4),
    "METIS, isolated first": ("4 2\n\n3\n2 4\n3\n", "2-3 3-4", 4),
    "METIS, last line trimmed": ("4 2\n2\n1 3\n2", PATH, 4),
    "METIS, edge weights": ("3 2 1\n2 9\n1 9 3 8\n2 8\n", PATH, 3),
    "METIS, node weights": ("3 2 10\n5 2\n6 1 3\n7 2\n", PATH, 3),
    "METIS, all weights": ("3 2 111 2\n1 5 5 2 9\n1 6 6 1 9 3 8\n1 7 7 2 8\n", PATH, 3),
    "METIS, node sizes": ("3 2 100\n3 2\n3 1 3\n1 2\n", PATH, 3),
    "DIMACS10 multigraph": ("3 7 100\n2 2\n1 1 3\n2 3\n", PATH, 3),
    "METIS ring": ("5 5\n2 5\n1 3\n2 4\n3 5\n1 4\n", "1-2 2-3 3-4 4-5 1-5", 5),
    "DIMACS": ("c x\np edge 4 2\ne 1 2\ne 2 3\n", PATH, 4),
    "d3 positions": ({"nodes": [{"name": x} for x in "abc"], "links": POSITIONS}, ABC, 3),
    "d3 ids and positions": ({"nodes": [{"id": x} for x in "abc"], "links": POSITIONS}, ABC, 3),
    "d3 names": ({"nodes": [{"name": x} for x in "cbad"], "links": LINKS}, ABC, 4),
    "d3 objects": (
        {
            "nodes": [{"id": "a"}, {"id": "b"}],
            "links": [{"source": {"id": "a"}, "target": {"id": "b"}}],
        },
        "a-b",
        2,
    ),
    "ids, not positions": (
        {"nodes": [{"id": x} for x in (2, 0, 1)], "edges": POSITIONS},
        "0-1 1-2",
        3,
    ),
    "vis.js": (
        {
            "nodes": [{"id": 1, "label": "a"}, {"id": 2, "label": "b"}],
            "edges": [{"from": 1, "to": 2}],
        },
        "a-b",
        2,
    ),
    "Cytoscape, flat": (
        [{"data": {"id": x}} for x in "abcd"] + [{"data": x} for x in LINKS],
        ABC,
        4,
    ),
    "graphology": ({"nodes": [{"key": x} for x in "abc"], "edges": LINKS}, ABC, 3),
    "JGF": ({"graph": {"nodes": {x: {} for x in "abcd"}, "edges": LINKS}}, ABC, 4),
    "records": (LINKS, ABC, 3),
    "JSON lines": ("\n".join(map(json.dumps, LINKS)), ABC, 3),
    "in a code fence": (f"```json\n{json.dumps(LINKS)}\n```\n", ABC, 3),
    "pairs": ([[1, 2.0], [2, 3]], PATH, 3),
    "neighbour lists": ({"a": ["b"], "b": ["a", "c"], "d": []}, ABC, 4),
}


def as_bytes(content):
    return content if isinstance(content, str | bytes) else json.dumps(content)


@pytest.mark.parametrize("case", FILES)
def test_read_by_content_alone(file, case):
    content, expected, nodes = FILES[case]
    network = hw.read_network(file(as_bytes(content), "download"))
    assert (edges(network), network.n_nodes) == (ties(expected), nodes)


@pytest.mark.parametrize("name", ["x.graph", "x.mtx", "x.net", "x.gml", "x.json", "x.xlsx"])
def test_an_edge_list_under_any_name(file, name):
    assert edges(hw.read_network(file("2 1\n3 2\n4 1\n", name))) == ties("1-2 2-3 1-4")


def test_the_name_settles_what_content_cannot(file):
    assert edges(hw.read_network(file("3 3\n2 3\n1 3\n1 2\n", "x.graph"))) == ties("1-2 2-3 1-3")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("x.graphml", '<graphml>\n<graph>\n<edge source="a"/></graph></graphml>', "line 3: edge 1"),
        ("x.graphml", '<graphml><graph>\n<node id="a">', "line 2: the XML is broken"),
        ("x.graphml", "<graphml><graph/><graph/></graphml>", "second graph"),
        ("x.graphml", "<graphml><graph><hyperedge/></graph></graphml>", "hyperedges"),
        ("x.xml", '<?xml version="1.0"?><svg/>', "neither GraphML nor GEXF"),
        ("x.gml", "graph [\nnode [ id 1 ]\n", "line 1: this bracket"),
        ("x.gml", 'graph [ node [ id 1 label "a" ] edge [ source 1 target 2 ] ]', "'2'"),
        ("x.gml", 'graph [ node [ id 1 label "a" ] node [ id 1 label "b" ] ]', "two nodes"),
        ("x.net", "*Vertices 2\n*Edges\n1 3\n", "line 3: '3' is not a vertex"),
        ("x.net", "*Vertices 2\n*Edges\n1\n", "line 3"),
        ("x.net", "*Vertices 2\n*Matrix\n0 1\n", "2 cells, not 4"),
        ("x.mtx", BANNER + "pattern general\n3 3 5\n1 2\n", "cut short"),
        ("x.mtx", BANNER + "pattern general\n3 3 2\n1 2\n1 4\n", "line 4"),
        ("x.mtx", BANNER + "pattern general\n3 3 2\n1 2\n1\n", "line 4"),
        ("x.graph", "4 4\n2 3 4\n1\n", "promises 4 nodes"),
        ("x.graph", "3 2\n2\n1 9\n2\n", "line 3"),
        ("x.json", '{"nodes": [\n}', "line 2"),
        ("x.json", {"nodes": [{"name": "a"}], "links": POSITIONS}, "missing from the list"),
        ("x.json", {"links": [{"source": "a", "target": None}]}, "edge 1 has no target"),
        ("x.json", {"title": "x"}, "no 'links' or 'edges'"),
        ("x.json", [[0, 1, 0], [1, 0, 1], [0, 1, 0]], "not a pair"),
    ],
)
def test_refusal(file, name, content, message):
    with pytest.raises(hw.InputError) as caught:
        hw.read_network(file(as_bytes(content), name))
    assert message in str(caught.value)


def test_node_names_chooses_ids_or_labels(file, caplog):
    assert edges(hw.read_network(file(YED), node_names="id")) == ties("n0-n1")
    path = file(FILES["GEXF, own ids"][0])
    assert edges(hw.read_network(path, node_names="label")) == ties("A-B")
    hw.read_network(path)
    assert "--node-names label gives 'A'" in caplog.text


def dump(convert):
    return lambda graph, path: path.write_text(json.dumps(convert(graph)))


def by_igraph(method):
    def write(graph, path):
        other = igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")
        getattr(other, method)(str(path))

    return write


WRITERS = {
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "gml": nx.write_gml,
    "pajek": nx.write_pajek,
    "node-link": dump(lambda graph: nx.node_link_data(graph, edges="links")),
    "adjacency": dump(nx.adjacency_data),
    "cytoscape": dump(nx.cytoscape_data),
    "pandas": lambda graph, path: nx.to_pandas_adjacency(graph).to_csv(path),
    "igraph graphml": by_igraph("write_graphml"),
    "igraph gml": by_igraph("write_gml"),
    "igraph pajek": by_igraph("write_pajek"),
}


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("writer", WRITERS)
def test_what_other_libraries_write(tmp_path, writer):
    graph = nx.relabel_nodes(nx.karate_club_graph(), {0: "Mr Hi", 1: "José", 2: "A&B", 3: "007"})
    graph = nx.relabel_nodes(graph, str)
    graph.add_node("alone")
    WRITERS[writer](graph, tmp_path / "file")
    network = hw.read_network(tmp_path / "file")
    assert (set(network), edges(network)) == (set(graph), set(map(frozenset, graph.edges)))


@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
@pytest.mark.parametrize("form", [nx.to_scipy_sparse_array, nx.to_numpy_array])
def test_what_scipy_writes(tmp_path, form, symmetry):
    graph = nx.karate_club_graph()
    scipy.io.mmwrite(tmp_path / "x.mtx", form(graph), symmetry=symmetry)
    expected = {frozenset((str(u + 1), str(v + 1))) for u, v in graph.edges}
    assert edges(hw.read_network(tmp_path / "x.mtx")) == expected
