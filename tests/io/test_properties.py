import contextlib
import gzip
import random

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import headwater as hw
from headwater.io.edges._edge_table import _row_by_row
from headwater.io.edges._scan import scan_edges
from headwater.io.source._source import Source
from headwater.io.tables._delimited import TextTable
from headwater.io.tables._names import clean_name
from headwater.io.tables._order import label_order
from headwater.io.tables._table import EdgeLayout
from headwater.io.write._write_infected import write_infected
from headwater.network._labels import label_key
from tests.io.helpers import edges, workbook
from tests.io.test_containers import EDGES, parquet
from tests.io.test_edge_lists import READINGS
from tests.io.test_graph_formats import FILES, as_bytes
from tests.io.test_infected import LISTS, NETWORK
from tests.io.test_matrices import MATRICES

AWKWARD = [
    *("source", "target", "node", "id", "name", "from", "to", "u", "v", "yes", "no", "positive"),
    *("007", "7", "7.0", "0", "1", "2", "NA", "null", "#tag", "%", "=1+1", "-", "@x", "---", "{}"),
    *(
        "a,b",
        "a;b",
        "a b",
        "a\tb",
        "a\nb",
        "a\n#b",
        '"',
        '""',
        "'",
        "[bold]",
        "<a>",
        "&amp;",
        "```",
    ),
    *(
        "sep=,",
        "*Vertices 2",
        "a\n*Vertices 2",
        "a\ngraph [",
        "é",
        "😀",
        "a\\",
        "a\n\nb",
        "p",
        "dl",
    ),
]
names = st.one_of(st.sampled_from(AWKWARD), st.text(max_size=6).map(clean_name).filter(bool))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("properties")


@pytest.mark.parametrize("suffix", ["csv", "tsv", "txt", "graphml", "csv.gz"])
@given(
    pairs=st.lists(st.tuples(names, names), max_size=6),
    alone=st.lists(names, min_size=1, max_size=2),
)
def test_a_written_network_reads_back(folder, suffix, pairs, alone):
    network, path = hw.Network(pairs, nodes=alone), folder / f"network.{suffix}"
    if suffix == "graphml" and any(
        (c < " " and c not in "\t\n") or c in "\ufffe\uffff" for c in "".join(network)
    ):
        with pytest.raises(hw.InputError, match="control character"):
            hw.write_network(network, path)
        return
    hw.write_network(network, path)
    back = hw.read_network(path)
    assert (back.nodes, back.edges) == (network.nodes, network.edges)
    if suffix == "graphml":
        assert set(nx.read_graphml(path)) == set(network)


@given(st.lists(names, min_size=1, max_size=5, unique=True), st.booleans(), st.booleans())
def test_a_written_list_reads_back(folder, nodes, with_columns, with_network):
    columns = {"time": [min(at, 1) for at in range(len(nodes))], "parent": [None, *nodes[:-1]]}
    write_infected(nodes, folder / "cases.csv", columns=columns if with_columns else None)
    network = hw.Network(nodes=[*nodes, *AWKWARD]) if with_network else None
    assert hw.read_infected(folder / "cases.csv", network) == nodes


def mangled(data, rng):
    data = bytearray(data.encode() if isinstance(data, str) else data)
    for _ in range(rng.choice([1, 1, 2, 5])):
        at, other = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
        piece = rng.choice(
            [b"", b"", rng.randbytes(1), data[other : other + 12], b"9" * 30, b"null", b"\n\n"]
            + [bytes([c]) for c in b'\n\t ,;"#%01-[]{}<>*']
        )
        data[at : at + rng.choice([0, 1, 1, 3, len(data)])] = piece
    return bytes(data)


NETWORKS = [as_bytes(case[0]) for cases in (READINGS, MATRICES, FILES) for case in cases.values()]
BINARY = [workbook(S=EDGES), parquet(u=["a", "b"], v=[1, 2]), gzip.compress(b"a,b\n", mtime=0)]


def survives(path, rng):
    """Anything but a result or an InputError escapes, and fails the test."""
    options = rng.choice([{}, {}, {}, {"header": True}, {"header": False}, {"columns": "2,1"}])
    if rng.random() < 0.1:
        options = {
            "format": rng.choice(
                ["matrix", "mtx", "metis", "pajek", "gml", "json", "gexf", "dimacs"]
            )
        }
    with contextlib.suppress(hw.InputError):
        network = hw.read_network(path, **options)
        assert network.n_nodes and all(name and name == clean_name(name) for name in network)
    with contextlib.suppress(hw.InputError):
        assert all(
            hw.read_infected(path, rng.choice([None, NETWORK]), header=options.get("header"))
        )


@pytest.mark.parametrize(
    "samples",
    [NETWORKS, [case[0] for case in LISTS.values()], BINARY * 10],
    ids=["networks", "lists", "binary"],
)
def test_mangled_input_only_raises_input_error(file, samples):
    rng = random.Random(0)
    for sample in samples * 4:
        survives(file(mangled(sample, rng), rng.choice(["x", "x.graph", "x.mtx"])), rng)


def both_ways(text, delimiter, layout):
    try:
        slow = _row_by_row(
            TextTable(Source("x", text.encode(), encoding="utf-8"), delimiter), layout
        )
    except hw.InputError:
        slow = None
    return spelled(scan_edges(text.encode(), delimiter, layout)), spelled(slow)


def spelled(parsed):
    return parsed and [[parsed.names[v] for v in ends] for ends in (parsed.first, parsed.second)]


@pytest.mark.parametrize("delimiter", [",", "\t", " "])
def test_the_scanner_agrees_with_its_twin_or_gives_up(delimiter):
    rng, scanned = random.Random(1), 0
    cells = ["a", "a ", " b", '"a"', '"x, ""y"""', "é", "e\u0301", "a long name", "a_long_name"] * 6
    cells += [
        "",
        '"',
        '""',
        "#",
        "# c",
        "\t",
        "\xa0",
        '"a"b',
        "\x00",
        "a\x00",
        "---",
        "sep=",
        "```",
    ]
    for _ in range(1500):
        width = rng.choice([2, 2, 3])
        rows = [rng.choices(cells, k=rng.choice([width] * 20 + [0, 1, 3])) for _ in range(3)]
        text = "\n".join(map(delimiter.join, rows)) + rng.choice(["", "\n"])
        layout = EdgeLayout(1, width, tuple(rng.sample(range(width), 2)), None)
        quick, slow = both_ways(text, delimiter, layout)
        assert quick is None or quick == slow, text
        scanned += quick is not None
    assert scanned > 100


def test_a_large_file_takes_the_quick_way_and_still_reports_lines(file, monkeypatch):
    rng = random.Random(2)
    pairs = [(str(rng.randrange(40_000)), f"person {rng.randrange(40_000)}") for _ in range(60_000)]
    text = "# made up\nsource,target\n" + "".join(f"{u},{v}\n" for u, v in pairs)
    with pytest.raises(hw.InputError, match="line 60003"):
        hw.read_network(file(text + "half,\n"))
    monkeypatch.delattr("headwater.io.edges._edge_table._row_by_row")
    assert edges(hw.read_network(file(text))) == set(map(frozenset, pairs))


@pytest.mark.parametrize("letters", ["0123456789", "ab", "aé😀\uffee\x00"])
def test_names_sort_as_labels_do(letters):
    rng = random.Random(3)
    names = list(
        {"x" + "".join(rng.choices(letters, k=rng.choice([1, 6, 20]))) for _ in range(3000)}
    )
    assert [names[at] for at in label_order(names)] == sorted(names, key=label_key)
