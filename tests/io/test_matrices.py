import pytest

import headwater as hw
from tests.io.helpers import edges, ties

ABC = "a-b b-c"
MATRICES = {
    "both sides named": (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", ABC),
    "corner named": ("name;a;b;c\na;0;0,5;0\nb;0,5;0;2\nc;0;2;0,0\n", ABC),
    "corner says from and to": ("from/to,a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", ABC),
    "no corner": ("a b c\na 0 1 0\nb 1 0 1\nc 0 1 0\n", ABC),
    "header only": ("a,b,c\n0,1,0\n0,0,1\n0,0,0\n", ABC),
    "row names only": ("a,0,1,0\nb,1,0,1\nc,0,1,0\n", ABC),
    "no names": ("0 1 0\n1 0 1\n0 1 0\n", "1-2 2-3"),
    "numpy": (
        "0.0e+00 1.0e+00 0.0e+00\n1.0e+00 0.0e+00 1.0e+00\n0.0e+00 1.0e+00 0.0e+00\n",
        "1-2 2-3",
    ),
    "weights, no names": ("0,3,0\n3,0,7\n0,7,0\n", "1-2 2-3"),
    "rows in another order": (",a,b,c\nc,0,1,0\na,0,1,0\nb,1,0,1\n", ABC),
    "blanks and marks": (",a,b,c\na,,x,\nb,,,x\nc,,,\n", ABC),
    "NA on the diagonal": (",a,b,c\na,NA,1,0\nb,1,NA,1\nc,0,1,NA\n", ABC),
    "true and false": (",a,b,c\na,FALSE,TRUE,FALSE\nb,TRUE,FALSE,TRUE\nc,FALSE,TRUE,FALSE\n", ABC),
    "pandas": (",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", "0-1 1-2"),
    "pandas without index": ("0,1,2\n0,1,0\n1,0,1\n0,1,0\n", "0-1 1-2"),
    "pandas with row numbers": (",a,b,c\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", ABC),
    "R placeholders": ('"","V1","V2","V3"\n"1",0,1,0\n"2",1,0,1\n"3",0,1,0\n', "1-2 2-3"),
    "R make.names": (",A.B,X7,c\nA B,0,1,0\n7,1,0,1\nc,0,1,0\n", "A_B-7 7-c"),
    "names like ends": (",u,v,w\nu,0,1,0\nv,1,0,1\nw,0,1,0\n", "u-v v-w"),
    "header in capitals": (",A,B,C\na,0,1,0\nb,1,0,1\nc,0,1,0\n", ABC),
    "two nodes": (",a,b\na,0,1\nb,1,0\n", "a-b"),
    "title": ("Who knows whom,,,\n,a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", ABC),
    "trailing delimiter": (",a,b,c,\na,0,1,0,\nb,1,0,1,\nc,0,1,0,\n", ABC),
    "trailing delimiter, no names": ("0,1,0,\n1,0,1,\n0,1,0,\n", "1-2 2-3"),
    "edges with as many rows as columns": (
        "source,target,weight\n0,1,1\n1,0,1\n1,2,0\n",
        "0-1 1-2",
    ),
    "four edges": ("0 1 1\n0 2 1\n1 2 1\n2 3 1\n", "0-1 0-2 1-2 2-3"),
    "edges with flags": ("a,b,0,1,0\nb,c,0,0,1\na,c,1,0,0\n", "a-b b-c a-c"),
}


@pytest.mark.parametrize("case", MATRICES)
def test_matrix(file, case):
    text, expected = MATRICES[case]
    assert edges(hw.read_network(file(text))) == ties(expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",x,y,z\na,0,1,0\nb,1,0,1\nc,0,1,0\nd,1,0,0\n", "square"),
        (",x,y,z\na,0,1,0\nb,1,0,1\nc,0,1,0\n", "column 'x' but no such row"),
        ("a,b,c,d\n0,1,0,0\n1,0,1,0\n0,1,0,1\n", "square"),
        ("0,1,0,0,0,1\n1,0,1,0,0,0\n0,1,0,1,0,0\n", "square"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\nTotal,1,2,1\n", "square"),
        (",a,b,c\na,0,1,0\nb,1,0\nc,0,1,0\n", "line 3"),
        (",a,b,c\na,0,1,0\nb,1,0,?\nc,0,1,0\n", "line 3: '?' is not a number"),
        (",a,a,c\na,0,1,0\na,1,0,1\nc,0,1,0\n", "called 'a'"),
    ],
)
def test_refusal(file, text, message):
    with pytest.raises(hw.InputError) as caught:
        hw.read_network(file(text))
    assert message in str(caught.value)


def test_a_matrix_longer_than_the_sample_keeps_its_isolated_node(file):
    n = 600
    rows = [
        ["1" if abs(i - j) == 1 and max(i, j) < n - 1 else "0" for j in range(n)] for i in range(n)
    ]
    network = hw.read_network(file("\n".join(map(",".join, rows))))
    assert (network.n_nodes, network.n_edges, network.degree(str(n))) == (n, n - 2, 0)
