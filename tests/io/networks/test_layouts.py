"""Rows that name several contacts, tables that are not contacts, DL and GDF."""

import itertools

import networkx as nx
import pytest

import headwater as hw
from tests.io.helpers import edges, ties, workbook
from tests.io.networks.test_contacts import read
from tests.observations.helpers import rows

FAN = "Ana-Bo Ana-Cy Bo-Di"
DL = "dl n=3 format={}\n{}data:\n{}\n"
LABELS, ABC = "labels:\na, b\nc\n", "a-b b-c"
READINGS = {
    "semicolons": ("case,contacts\nAna,Bo; Cy\nBo,Di;\nEd,\n", FAN, 5),
    "pipes": ("from,to\nAna,Bo|Cy\nBo,Di\n", FAN, 4),
    "commas": ('person,met\nAna,"Bo, Cy"\nBo,Di\nCy,none\n', FAN, 4),
    "commas between codes": ('from,to\nP1,"P2,P3"\nP4,P5\n', "P1-P2 P1-P3 P4-P5", 5),
    "line breaks": ('name,friends\nAna,"Bo\nCy"\nBo,Di\n', FAN, 4),
    "Python": ("user,mentions\nAna,\"['Bo', 'Cy']\"\nBo,['Di']\nEd,[]\n", FAN, 5),
    "NumPy": ("user,mentions\nAna,['Bo' 'Cy']\nBo,['Di']\n", FAN, 4),
    "R": ('user\tmentions\nAna\tc("Bo", "Cy")\nBo\tDi\nCy\tcharacter(0)\n', FAN, 4),
    "handles": ("user,mentioned\nAna,@Bo @Cy\nBo,@Di\nCy,@Ana\nDi,@bo\n", FAN, 4),
    "list first": ("met,person\nBo;Cy,Ana\nDi,Bo\n", FAN, 4),
    "original posts": ("user,retweeted\nAna,\nBo,Ana\nEd,\n", "Ana-Bo", 3),
    "surnames": ('from,to\nLi,"Li, A"\nWu,"Wu, B"\n', "Li-Li,_A Wu-Wu,_B", 4),
    "towns": (
        'from,to\nAna,"Lyon, FR"\nBo,"Graz, AT"\nCy,Ana\n',
        "Ana-Lyon,_FR Bo-Graz,_AT Cy-Ana",
        5,
    ),
    "surnames, a row an edge": ('case,contacts\nEd,"Li, A"\nEd,Bo\n', "Ed-Li,_A Ed-Bo", 3),
    "tuples": ('from,to\n"(0, 1)","(1, 1)"\n', "(0,_1)-(1,_1)", 2),
    "columns": ("name,age,contact 1,contact 2\nAna,3,Bo,Cy\nBo,4,Di,\nEd,5,,\n", FAN, 5),
    "columns, like an adjacency list": (
        "Ward 3\nname,contact_1,contact_2\nAna,Bo,Cy\nBo,Ana,Di\nCy,Ana,\nDi,Bo,\nEd,,\n",
        FAN,
        5,
    ),
    "columns, name last": ("contact_1,contact_2,name\nBo,Cy,Ana\nDi,,Bo\n", FAN, 4),
    "HXL, a column untagged": ("from,to,x\n#id+from,#id+to,ok\na,b,ok\nb,c,ok\n", ABC, 3),
    "handles and more": ("user,retweeted,lang\na,@b,en\nb,@c,en\n", "a-b b-@c", 3),
    "columns, full": ("name,friend1,friend2\nAna,Bo,Cy\nBo,Di,Ana\n", FAN, 4),
    "columns, short rows": ("name,Freund_1,Freund_2\nAna,Bo,Cy\nBo,Di\n", FAN, 4),
    "columns of a survey": ("id,alter1,alter2,alter3\n1,2,3,0\n2,4,NA,NA\n", "1-2 1-3 2-4", 4),
    "columns with dates": (
        "case,contact_1,date_1,contact_2,date_2\nAna,Bo,2024-01-02,Cy,2024-01-03\nBo,Di,,,\n",
        FAN,
        4,
    ),
    "an edge's id": ("id,contact_1,contact_2\n1,5,6\n2,6,7\n", "5-6 6-7", 3),
    "a kind of tie": ("relation,user1,user2\nkin,Ana,Bo\nkin,Ana,Cy\nwork,Bo,Di\n", FAN, 4),
    "adjacency list": ("Ana,Bo,Cy\nBo,Ana,Di\nCy,Ana\nDi,Bo\n", FAN, 4),
    "adjacency list, padded": ("Ward 3,,\nAna,Bo,Cy\nBo,Di,\nCy,,\nDi,,\n", FAN, 4),
    "adjacency list, header": ("node neighbours\n1 2 3\n2 1 4\n3 1\n4 2\n", "1-2 1-3 2-4", 4),
    "adjacency list, colons": ("Ana: Bo, Cy\nBo: Di\nEd:\n", FAN, 5),
    "adjacency list, sheet": (
        workbook(S=[["Ana", "Bo", "Cy"], ["Bo", "Di"], ["Cy"], ["Di"]]),
        FAN,
        4,
    ),
    "notes in some rows": ("Ana,Bo,work,late\nCy,Ana,,\nDi,Bo,home,\n", FAN, 4),
    "weights and notes": ("Ana,Bo,1,Cy\nCy,Ana,2,\nDi,Bo,3,Ana\nBo,Ana,4,\n", FAN, 4),
    "HXL": ("from,to\n#id+from,#id+to\na,b\nb,c\n", ABC, 3),
    "HXL alone": ("#id+from,#id+to\na,b\nb,c\n", ABC, 3),
    "HXL in a sheet": (workbook(S=[["from", "to"], ["#id+from", "#id+to"], "ab", "bc"]), ABC, 3),
    "one account": ("user,retweeted\nana,@Bo\nbo,@ANA\nCy,@bo\n", "ana-bo bo-Cy", 3),
    "people and places": (
        "person_id,venue_id\n1,1\n2,1\n2,3\n",
        "1-venue_1 2-venue_1 2-venue_3",
        4,
    ),
    "DL matrix": (DL.format("fullmatrix", LABELS, "0 1 0 1\n0 2 0 2 0"), ABC, 3),
    "DL, bare": ("DL N=3\nDATA:\n0 1 0\n0 0 1\n0 0 0\n", "1-2 2-3", 3),
    "DL, no diagonal": (DL.format("fullmatrix diagonal absent", LABELS, "1 0\n1 1\n0 1"), ABC, 3),
    "DL lower half": (DL.format("lowerhalf", LABELS, "0\n1 0\n0 1 0"), ABC, 3),
    "DL upper half": (DL.format("upperhalf diagonal=absent", LABELS, "1 0\n1"), ABC, 3),
    "DL, embedded": (
        DL.format("fm", "labels embedded\n", "a b c\nc 0 1 0\na 0 1 0\nb 1 0 1"),
        ABC,
        3,
    ),
    "DL as UCINET saves": (
        'DL\nN=2 NM=2\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nROW LABELS:\n"a x"\n"b"\n'
        'COLUMN LABELS:\n"a x"\n"b"\nLEVEL LABELS:\n"one"\n"two"\nDATA:\n0 0\n0 0\n0 1\n1e38 0\n',
        "a_x-b",
        2,
    ),
    "DL edges": (DL.format("edgelist1", LABELS, "1 2 4\n2 3\n1 3 0"), ABC, 3),
    "DL edges, embedded": (
        DL.format("el1", "labels embedded:\n", "a b\nB 'c d' 2"),
        "a-b b-c_d",
        3,
    ),
    "DL nodes": (DL.format("nodelist1", "labels embedded\n", "b a c\na"), ABC, 3),
    "DL two-mode": ("dl nr=2, nc=1\nrow labels:\na c\ncol labels:\nb\ndata:\n1\n1\n", ABC, 3),
    "DL two-mode edges": ("dl nr=2 nc=2 format=edgelist2\ndata:\n1 1\n2 1\n", "r1-c1 r2-c1", 4),
    "a node called dl": ("dl n\nn m\n", "dl-n n-m", 3),
    "GDF": (
        "nodedef> name VARCHAR, label VARCHAR\n1,'Li, A'\n2,O'Neil\n3,\"c\"\n4\n"
        "edgedef> node1 VARCHAR,node2 VARCHAR,color VARCHAR\n1,2,'1,2,3'\n2,3\n",
        "Li,_A-O'Neil O'Neil-c",
        4,
    ),
    "GDF of hashtags": ("nodedef>name\n#a\nb\nedgedef>node1,node2\n#a,b\n", "#a-b", 2),
}


@pytest.mark.parametrize("case", READINGS)
def test_reading(file, case):
    content, expected, nodes = READINGS[case]
    network = hw.read_network(file(content))
    assert (edges(network), network.n_nodes) == (ties(expected), nodes)


@pytest.mark.parametrize("delimiter", " ,\t")
@pytest.mark.parametrize("graph", [nx.karate_club_graph(), nx.path_graph(4), nx.star_graph(9)])
def test_the_adjacency_lists_of_networkx(tmp_path, graph, delimiter):
    nx.write_adjlist(graph, tmp_path / "file", delimiter=delimiter)
    expected = {frozenset(map(str, edge)) for edge in graph.edges}
    assert edges(hw.read_network(tmp_path / "file")) == expected


def test_an_unclear_adjacency_list_needs_its_format(file):
    path = file("a b c\nb d\n")
    with pytest.raises(hw.InputError, match="--input-format adjlist"):
        hw.read_network(path)
    assert edges(hw.read_network(path, format="adjlist")) == ties("a-b a-c b-d")


def test_exact_names_are_neither_split_nor_joined(file, tmp_path):
    network = hw.read_network(file("from,to\nBo,@Bo\nCy,Bo;Cy\n"), exact_names=True)
    assert edges(network) == ties("Bo-@Bo Cy-Bo;Cy")
    for part in (["Bo", "@Bo"], ["Bo", "Cy", "Bo;Cy"]):
        hw.write_network(network.subgraph(part), tmp_path / "again.csv")
        assert set(hw.read_network(tmp_path / "again.csv")) == set(part)


def test_each_name_in_a_cell_has_the_facts_of_its_row():
    text = "user,mentions,day\nAna,Bo;Cy,3\nEd,,4\nDi,NA,5\nBo,Di,6\n"
    found = rows(read(text, directed=True).contacts)
    assert found == [("Ana", "Bo", 3), ("Ana", "Cy", 3), ("Bo", "Di", 6)]


def test_dl_and_gdf_have_weights_and_directions():
    dl = DL.format("fullmatrix", LABELS, "0 2 0\n0 0 0\n0 3 0")
    gdf = "edgedef>node1,node2,weight DOUBLE default 3,directed BOOLEAN\na,b,2,true\nc,b,,true\n"
    for text in (dl, gdf):
        assert rows(read(text, directed=True).contacts) == [("a", "b", 2), ("c", "b", 3)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (DL.format("fullmatrix", "", "0 1 0"), "cut short"),
        (DL.format("fullmatrix", "", "0 " * 10), "line 3: '0' is past the end"),
        (DL.format("edgelist1", "", "1 2\n1 4"), "line 4: '4' is none of the 3"),
        (DL.format("edgelist1", "labels:\na b\n", "1 2"), "2 distinct labels for 3 nodes"),
        (DL.format("blockmatrix", "", ""), "'blockmatrix' cannot be read"),
        (f"dl n={10**12} data:\n1", "claims"),
        ("nodedef>name\na,b\n", "line 2: 2 cells"),
        ("case,contacts\nAna,Bo;Cy\n,Ana;Di\n", "line 3: 'Ana', 'Di' has nobody"),
    ],
)
def test_refusal(file, text, message):
    with pytest.raises(hw.InputError, match=message):
        hw.read_network(file(text))


PAIRS = [f"s{a},s{b},0.{a + b}\n" for a, b in itertools.combinations(range(5), 2)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("".join(PAIRS), "every pair of its 5 nodes"),
        ("id1,id2,SNP distance\n" + "".join(PAIRS[:7]), "70% of all pairs"),
        (",a,b,c,d\na,0,1,5,9\nb,1,0,4,8\nc,5,4,0,2\nd,9,8,2,0\n", "closer than a threshold"),
        ("Event name,Attendee\nGala,Ana\nGala,Bo\n", "column 'Event name' holds places"),
        ("Ana,Gym\nBo,Gym\nCy,Gym\nCy,Pub\nDi,Pub\nEd,Pub\n", "no name is in both columns"),
        ("person,venue\n", "If it is a header"),
        ("from,to\nAna,Bo\nAna.,Cy\n", "'Ana' and 'Ana.' are read as different"),
        ("source,target\n1.29e+18,5\n5,6\n", "rounded"),
    ],
)
def test_what_may_not_be_contacts_gets_a_warning(file, caplog, text, message):
    hw.read_network(file(text))
    assert message in caplog.text


@pytest.mark.parametrize(
    "text",
    [
        "id1,id2,distance\n" + "".join(PAIRS[:4]),
        "case,household_contact\nAna,Bo\nCy,Di\n",
        "school,partner\n1,2\n2,3\n",
        "case,contact\n" + "".join(f"i{n // 3},c{n}\n" for n in range(9)),
    ],
)
def test_contacts_get_no_such_warning(file, caplog, text):
    hw.read_network(file(text), header=True)
    assert not caplog.text
