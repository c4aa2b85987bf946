import networkx as nx
import pytest

import headwater as hw
from tests.io.helpers import workbook

NAMES = ["Ana", "Bo", "Cy", "Ana Maria", "Li, A", "Wu, B", "007", "1", "2", "3", "Case", "NA"]
NETWORK = hw.Network(nodes=NAMES)
BOTH = ["Ana", "Bo"]
LISTS = {
    "one a line": ("Ana\n\n Bo \nAna\n", BOTH),
    "one name": ("Ana", ["Ana"]),
    "spaces": ("Ana Maria\nBo\n", ["Ana Maria", "Bo"]),
    "text ids": ("007\nNA\n", ["007", "NA"]),
    "quoted": ('"Li, A"\n"Wu, B"\n', ["Li, A", "Wu, B"]),
    "comments": ("# cases\nAna\n% more\nBo\n", BOTH),
    "one line": ("Ana, Bo,Cy\n", ["Ana", "Bo", "Cy"]),
    "trailing commas": ("Ana,\nBo,\n", BOTH),
    "header": ("ID\nAna\nBo\n", BOTH),
    "header of two words": ("Patient name\nAna\nBo\n", BOTH),
    "header infected": ("infected\nAna\nBo\n", BOTH),
    "header above commas": ("name\nLi, A\nWu, B\n", ["Li, A", "Wu, B"]),
    "title": ("Ward 3 outbreak\n\nname\nAna\nBo\n", BOTH),
    "title above a table": ("Case list,\n,\nid,age\nAna,3\nBo,4\n", BOTH),
    "table": ("age;Case ID;sex\n3;Ana;F\n4;Bo;M\n", BOTH),
    "simulated": ("node,time,parent\n1,0,\n2,1,1\n3,1,1\n", ["1", "2", "3"]),
    "line list": ("id,infector,onset\nAna,,2024-01-02\nBo,Ana,2024-01-05\n", BOTH),
    "R": ('"","x"\n"1","Ana"\n"2","Bo"\n', BOTH),
    "pandas": (",0\n0,3\n1,2\n", ["3", "2"]),
    "pandas, named": (",name\n0,Ana\n1,Bo\n", BOTH),
    "no header, dates": ("Ana\t2024-01-02\nBo\t2024-01-03\n", BOTH),
    "JSON": ('["Ana", 1]', ["Ana", "1"]),
    "yes and no": ("id,infected\nAna,Yes\nCy,no\nBo,y\n", BOTH),
    "1 and 0": ("Name,is_infected\nAna,1.0\nCy,0.0\nBo,1.0\n", BOTH),
    "status first": ("status,id\nTRUE,Ana\nFALSE,Cy\nTRUE,Bo\n", BOTH),
    "test results": ("name\tPCR result\nAna\tpositive\nCy\tnegative\nBo\tPositive\n", BOTH),
    "case column": ("id,case\nAna,1\nCy,0\nBo,1\n", BOTH),
    "1 and 0 first": ("infected,name\n1E+00,Ana\n0,Cy\n1,Bo\n", BOTH),
    "1 first": ("infected,name\n1,Ana\n0,Cy\n1,Bo\n", BOTH),
    "two header rows": ("Details,Values\nname,infected\nAna,1\nCy,0\nBo,1\n", BOTH),
    "ticks": ("name,sick\nAna,x\nCy,\nBo,x\n", BOTH),
    "status beside other answers": (
        "id,vaccinated,infected\nAna,no,yes\nCy,yes,no\nBo,no,yes\n",
        BOTH,
    ),
    "status without a header": ("Ana,positive\nCy,negative\nBo,positive\n", BOTH),
    "status after spaces": ("id infected\nAna yes\nCy no\nBo yes\n", BOTH),
    "healthy strangers": ("id,status\nAna,infected\nZed,healthy\nBo,infected\n", BOTH),
    "dates of infection": ("id,infected\nAna,2024-01-02\nBo,2024-01-03\n", BOTH),
    "states": ("id,state\nAna,Ohio\nBo,Utah\n", BOTH),
    "workbook": (
        workbook(Edges=[["from", "to"], ["Ana", "Cy"]], People=[["id"], ["Ana"], [1.0]]),
        ["Ana", "1"],
    ),
    "workbook with status": (workbook(S=[["id", "ill"], ["Ana", True], ["Cy", False]]), ["Ana"]),
}


@pytest.mark.parametrize("network", [NETWORK, None], ids=["checked", "unchecked"])
@pytest.mark.parametrize("case", LISTS)
def test_reading(file, case, network):
    text, expected = LISTS[case]
    assert hw.read_infected(file(text), network) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Li, A\nWu, B\n", ["Li, A", "Wu, B"]),
        ("Case\nAna\n", ["Case", "Ana"]),
        ("Ana\nCase\nBo\n", ["Ana", "Case", "Bo"]),
        ("Ana Bo Cy\n", ["Ana", "Bo", "Cy"]),
        ("Ana, Bo,\nCy\n", ["Ana", "Bo", "Cy"]),
        ("case,name\n11,Ana\n12,Bo\n", BOTH),
        ("nombre,estado\nAna,positivo\nCy,negativo\n", ["Ana"]),
        ("id,name\nP1,Ana\nP2,Bo\n", BOTH),
        ("wer,wann\nAna,2024-01-02\nBo,2024-01-03\n", BOTH),
    ],
)
def test_the_network_settles_doubts(file, text, expected):
    assert hw.read_infected(file(text), NETWORK) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,befallen\nAna,ja\nCy,nein\n", "--status-column 'befallen'"),
        ("id,flag\nAna,1\nCy,0\n", "--status-column 'flag'"),
        ("id,flag\nAna,x\nCy,\n", "--status-column 'flag'"),
        ("id,flag\nAna,yes\nBo,unsure\nCy,no\n", "--status-column 'flag'"),
        ("Ana,yes\nCy,no\n", "--status-column 2"),
        ("Ana 1\nCy 0\nBo 1\n", "--status-column 2"),
        ("1,1\n2,0\n3,1\n", "--status-column 2"),
        ("id,status\nAna,confirmed\nCy,suspected\n", "line 3: cannot tell whether 'suspected'"),
        ("id,state\nAna,I\nCy,S\n", "--status-values"),
        ("id,infected\nAna,2024-01-02\nCy,\n", "--status-values"),
        ("id,infected,positive\nAna,yes,no\nCy,no,yes\n", "--status-column"),
        ("id,infected\nAna,no\n", "nobody"),
        ("id,age\nAna,3\n,4\n", "line 3: there is no name"),
        ("id,age\nAna,3\nLi, A,4\n", "line 3: 3 cells"),
        ("id,name\n1,Ana\n2,Bo\n", "--id-column"),
        ("source,target\nAna,Bo\nBo,Cy\n", "If this is the network"),
        ("Ana,Bo\nCy,007\n", "--id-column"),
        ("0\n1\n1\n0\n", "holds answers"),
        ("id\n", "lists nobody"),
        ("ana\nBo\n", "'ana' (did you mean 'Ana'?)"),
        ("Bo\n7\n", "'7' (did you mean '007'?)"),
        ("Kranke\nAna\n", "--infected-header"),
        ("Zed\nname\nAna\nZoe\n", "'Zoe'"),
    ],
)
def test_refusal(file, text, message):
    with pytest.raises(hw.InputError) as caught:
        hw.read_infected(file(text), NETWORK)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("id,flag\nAna,1\nCy,0\n", {"status_column": "FLAG"}, ["Ana"]),
        ("id,flag\nAna,1\nBo,0\n", {"all_rows": True}, BOTH),
        ("id,status\nAna,I\nCy,S\nBo,R\n", {"status_values": "i,r"}, BOTH),
        ("id,stage\nAna,2\nCy,1\n", {"status_column": 2, "status_values": [2]}, ["Ana"]),
        ("id,name\n1,Ana\n2,Bo\n", {"id_column": "name"}, BOTH),
        ("Cy,Ana\n007,Bo\n", {"id_column": 2}, BOTH),
        ("Kranke\nAna\nBo\n", {"header": True}, BOTH),
        ("Ana\nZed\nBo\n", {"missing": "drop"}, BOTH),
    ],
)
def test_options(file, text, options, expected):
    assert hw.read_infected(file(text), NETWORK, **options) == expected


def test_kept_names_become_isolated_nodes(file, caplog):
    network = hw.Network([("Ana", "Bo")])
    infected = hw.read_infected(file("Ana\nZed\n"), network, missing="keep")
    assert hw.Network(network, nodes=infected).degree("Zed") == 0
    assert "1 of 2 names is not in the network: 'Zed'" in caplog.text


def test_names_come_back_as_the_networks_labels(file):
    assert hw.read_infected(file("2\n0\n"), nx.path_graph(3)) == [2, 0]
    assert hw.read_infected(file("(0, 1)\n"), nx.grid_2d_graph(2, 2)) == [(0, 1)]
    assert hw.read_infected(file("Jos\xe9\n"), [("Jose\u0301", "Bo")]) == ["Jose\u0301"]
