import codecs

import pytest

import headwater as hw
from tests.io.helpers import edges, ties

ABC = "a-b b-c"
PEOPLE = "Ana-Bo Bo-Cy"
READINGS = {
    "comma": ("a,b\nb,c\n", ABC),
    "semicolon": ("a;b;1,5\nb;c;2,5\n", ABC),
    "tab": ("a\tb\nb\tc", ABC),
    "pipe": ("a|b\nb|c", ABC),
    "aligned": ("  a    b \n b \t c\n", ABC),
    "tabs and spaces": ("1 2\t5\n2 3\t7\n", "1-2 2-3"),
    "tabs or spaces": ("1\t2\n2 3\n3\t4\n", "1-2 2-3 3-4"),
    "spaces, decimal commas": ("1 2 0,5\n2 3 1,5\n", "1-2 2-3"),
    "one edge": ("a,b", "a-b"),
    "padded": (' a , "b" \n"b",  c\n', ABC),
    "blank rows": ("\n\na,b\n  \n,\nb,c\n,,\n", ABC),
    "trailing delimiter": ("source,target,\na,b,\nb,c,\n", ABC),
    "trailing delimiter in rows": ("source,target\na,b,\nb,c\n", ABC),
    "spaces in names": ("Ana B,Cy D\nCy D,Ed F\n", "Ana_B-Cy_D Cy_D-Ed_F"),
    "spaces in tabbed names": ("Ana B\tCy D\nEd F\tGil H\n", "Ana_B-Cy_D Ed_F-Gil_H"),
    "phone numbers": ("555 1\t555 2\n555 2\t555 3\n", "555_1-555_2 555_2-555_3"),
    "commas in names": ("Li, A;Wu, B\nWu, B;Ng, C\n", "Li,_A-Wu,_B Wu,_B-Ng,_C"),
    "quoted with spaces": ('"Li, A" "Wu, B"\n"Wu, B" Cy\n', "Li,_A-Wu,_B Wu,_B-Cy"),
    "semicolons in a third column": ("a,b,x;y\nb,c,x;z\n", ABC),
    "quotes in names": ('"Big" Al,5"2\n"a ""b""",c\n', '"Big"_Al-5"2 a_"b"-c'),
    "hash inside": ("C#,F#\nF#,5%\n", "C#-F# F#-5%"),
    "quoted hash": ('"#a",#b\n', "#a-#b"),
    "ids are text": ("007,7\n7,NA\nNA,null\n", "007-7 7-NA NA-null"),
    "accents": ("Jose\u0301,Bo\nJos\xe9,Ana\xa0M\n", "José-Bo José-Ana_M"),
    "header": ("SOURCE , Target\na,b\nb,c\n", ABC),
    "header reversed": ("weight,to,when,from\n1,b,x,a\n2,c,y,b\n", ABC),
    "header with affixes": ("day,from_id,to_id\n1,a,b\n2,b,c\n", ABC),
    "header numbered": ("Person 1,Person 2\nAna,Bo\nBo,Cy\n", PEOPLE),
    "header of twins": ("Firma A,Firma B\nAna,Bo\nBo,Cy\n", PEOPLE),
    "header of usual words": ("name,friend\nAna,Bo\nBo,Cy\n", PEOPLE),
    "header above numbers": ("wer,wen\n1,2\n2,3\n", "1-2 2-3"),
    "header above codes": ("wer,wen\nP1,P2\nP2,P3\n", "P1-P2 P2-P3"),
    "header above weights": ("wer,wen,oft\nAna,Bo,1\nBo,Cy,2\n", PEOPLE),
    "header u v": ("u v\n1 2\n2 3\n", "1-2 2-3"),
    "header above letters": ("person,contact\nt,n\nn,w\n", "t-n n-w"),
    "header a b": ("a,b\n1,2\n2,3\n", "1-2 2-3"),
    "header in a comment": ("# time, source, target\n5,1,2\n6,2,3\n", "1-2 2-3"),
    "header twice": ("from,to\na,b\n\ufefffrom,to\nb,c\n", ABC),
    "header with spaces": ("Node A  Node B\n1 2\n2 3\n", "1-2 2-3"),
    "nodes like a header": ("node1,node2\nnode2,node3\n", "node1-node2 node2-node3"),
    "leaves like a header": ("user1,user2\nuser3,user4\n", "user1-user2 user3-user4"),
    "letters like a header": ("u v\nv w\n", "u-v v-w"),
    "letters further down": ("a,b\nb,u\nu,v\n", "a-b b-u u-v"),
    "patients": (
        "Patient A,Patient B\nPatient B,Patient C\n",
        "Patient_A-Patient_B Patient_B-Patient_C",
    ),
    "patients once each": ("Case A,Case B\nCase C,Case D\n", "Case_A-Case_B Case_C-Case_D"),
    "a pair of words further down": (
        "ab,cd\nef,gh\nhead,tail\nij,kl\n",
        "ab-cd ef-gh head-tail ij-kl",
    ),
    "word among numbers": ("hub,1\n1,2\n", "hub-1 1-2"),
    "weight unknown at first": ("Ed,Flo,n/a\nAna,Bo,1\nBo,Cy,2\n", "Ed-Flo " + PEOPLE),
    "title": ("Ward 3 contacts\n\nsource,target\na,b\nb,c\n", ABC),
    "title with delimiters": ("Report,,\nMade by,Jo,\n,,\nfrom,to,n\na,b,1\nb,c,1\n", ABC),
    "title with a comma": ("Contacts, May\nfrom;to\na;b\nb;c\n", ABC),
    "title without a header": ("Contacts from May to June\n1 2\n2 3\n", "1-2 2-3"),
    "title above an odd header": ("Bericht,\nwer,wen\n1,2\n2,3\n", "1-2 2-3"),
    "sep line": ("sep=;\na,x;b\nb;c,y\n", "a,x-b b-c,y"),
    "markdown": ("```\n| from | to |\n|---|---|\n| a | b |\n| b | c |\n```\n", ABC),
    "R write.csv": ('"","V1","V2"\n"1",5,6\n"2",6,7\n', "5-6 6-7"),
    "R write.csv, named": ('"","wer","wen"\n"1","a","b"\n"2","b","c"\n', ABC),
    "R write.table": ('"from" "to"\n"1" 5 6\n"2" 6 7\n', "5-6 6-7"),
    "R write.table, unnamed": ('"V1" "V2"\n"1" 5 6\n"2" 6 7\n', "5-6 6-7"),
    "R placeholders": ("V1,V2,V3\n5,6,1\n6,7,1\n", "5-6 6-7"),
    "pandas index": (",0,1\n0,5,6\n1,6,7\n2,7,8\n", "5-6 6-7 7-8"),
    "pandas index, two rows": (",0,1\n0,5,6\n1,6,7\n", "5-6 6-7"),
    "pandas index twice": (",Unnamed: 0,a,b\n0,0,5,6\n1,1,6,7\n", "5-6 6-7"),
    "pandas no names": ("0,1\nAna,Bo\nBo,Cy\n", PEOPLE),
    "index without header": ("0,Ana,Bo\n1,Bo,Cy\n", PEOPLE),
    "pandas floats in one column": ("from,to\n1,2.0\n2,3.0\n3,4.0\n", "1-2 2-3 3-4"),
    "edge ids": ("id,wer,wen\n1,1,3\n2,2,3\n", "1-3 2-3"),
    "weighted path": ("1 2 3\n2 3 4\n3 4 5\n4 5 6\n", "1-2 2-3 3-4 4-5"),
    "weighted triangle": ("1 2 1\n2 3 1\n3 1 1\n", "1-2 2-3 1-3"),
    "weighted star": ("0 1 2\n0 2 3\n0 3 1\n0 4 2\n", "0-1 0-2 0-3 0-4"),
    "networkx": ("0 1 {}\n1 2 {'weight': 4, 'k': 'a b'}\n", "0-1 1-2"),
    "Unix time first": ("1291597340 15 16 A B\n1291597360 15 17 A A\n", "15-16 15-17"),
    "ticks first": ("20 1 2\n40 1 3\n60 2 3\n120 3 4\n", "1-2 1-3 2-3 3-4"),
    "date first": ("2024-01-02,a,b\n2024-01-03,b,c\n", ABC),
    "time last": ("1 2 1291597340\n2 3 1291597360\n", "1-2 2-3"),
    "t i j": ("t i j Ci Cj\n3 1 2 A A\n4 2 3 A B\n", "1-2 2-3"),
    "roles beside the names": ("time,wer,wen,rolle\n1,a,b,x\n2,b,c,y\n", ABC),
    "SNAP": ("# Directed graph\n# FromNodeId\tToNodeId\n0\t1\n1\t0\n", "0-1"),
    "KONECT": ("% asym positive\n% 2 3 3\n1 2\t1 99\n2 3\t1 98\n", "1-2 2-3"),
    "KONECT two-mode": ("% bip unweighted\n1 1\n1 2\n2 1\n", "r1-c1 r1-c2 r2-c1"),
}


@pytest.mark.parametrize("case", READINGS)
def test_reading(file, case):
    text, expected = READINGS[case]
    assert edges(hw.read_network(file(text))) == ties(expected)


REFUSALS = {
    "short row": ("a,b\nb,c\nd\ne,f\n", "line 3: 1 cell"),
    "long row": ("source,target\na,b\nLi, A,b\nb,c\n", "line 3: 3 cells"),
    "long row with an empty end": ("from,to,n\na,b,1\nLi, A,b,\nb,c,\n", "line 3: 4 cells"),
    "long first row": ("Li, A,Bo\nBo,Cy\nCy,Di\n", "line 1: 3 cells"),
    "short first row": ("Ana\nAna,Bo\nBo,Cy\n", "line 1: 1 cell"),
    "short first row of numbers": ("7\n1 2\n2 3\n", "line 1: 1 cell"),
    "every row long": ("source,target\na,b,c\nd,e,f\n", "line 2: 3 cells"),
    "name with a space": ("Ana Bo\nAna Maria Bo\nBo Cy\n", "line 2: 3 cells"),
    "ragged among commas in names": ("Li, A;Wu, B\nWu, B;Ng, C\nNg, C;Li, A;x\n", "line 3"),
    "another delimiter": ("a,b\nb;c\nc,d\n", "line 2"),
    "half an edge": ("# c\n\nsource,target\na,b\nc,\n", "line 5: the edge at 'c'"),
    "half a first edge": ("Ed,\nAna,Bo\nBo,Cy\n", "line 1: the edge at 'Ed'"),
    "half a tabbed edge": ("1\t2\t1\n2\t\t5\n2\t3\t1\n", "line 2"),
    "total": ("from,to,n\na,b,1\nTotal,,1\n", "line 3"),
    "open quote": ('a,b\n"c,d\ne,f\n', "line 2: a quote"),
    "header only": ("source,target\n", "no edges"),
    "comments only": ("# nothing\n", "no edges"),
    "empty": ("", "is empty"),
    "one column": ("Ana\nBo\n", "needs two names"),
    "no target": ("source,weight,date\na,1,2024-01-02\nb,2,2024-01-03\n", "--columns"),
    "a table of nodes": ("name,age\nAna,31\nBo,45\n", "--columns"),
    "a Gephi table of nodes": ("Id,Label\n1,Ana\n2,Bo\n", "--columns"),
    "two source columns": ("source,source,target\na,b,c\n", "--columns"),
    "ends further right": ("901 11 12\n755 12 13\n333 13 11\n412 14 11\n", "--columns 2,3"),
    "full names and spaces": ("Ana Li Bo Wu\nCy Ng Di Ho\n", "--columns"),
    "a relation between": ("a knows b\nb knows c\nc likes a\n", "--columns 1,3"),
    "one tick": ("31220 1558 1567 3B 3B\n31220 1560 1570 3B 3B\n31220 1567 1574 3B 3B\n", "2,3"),
    "part of a matrix": ("a,b,c,note\n0,1,0,x1\n1,0,2,x2\n0,2,0,x3\n0,0,1,x4\n", "matrix"),
    "web page": ("<!DOCTYPE html>\n<p>Not found</p>\n", "web page"),
    "DOT": ("digraph G {\na -> b\n}\n", "DOT"),
    "pickle": (b"\x80\x04\x95abc", "pickle"),
    "old Excel": (b"\xd0\xcf\x11\xe0abc", "xlsx"),
    "binary": (bytes(range(256)) * 4, "not text"),
    "one stray byte": ("José,Bo\n".encode() + "Zoë,Bo\n".encode("cp1252"), "line 2"),
    "another script": ("Иван,Пётр\n".encode("cp1251"), "cp1251 gives 'Иван'"),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_refusal(file, case):
    text, message = REFUSALS[case]
    with pytest.raises(hw.InputError, match=r"input\.csv") as caught:
        hw.read_network(file(text))
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("wer,wen\nAna,Bo\nBo,Cy\n", "line 1 ('wer', 'wen') as an edge. If it is a header"),
        ("wer,wen\n1,2\n", "as the header. If it is an edge, use --no-header"),
        ("a,b\nb,a\na,b\nc,c\n", "merged 2 repeated or reversed edges, dropped 1 self-loop"),
        ("from,to,weight\na,b,2\n", "ignored edge weights"),
        ("Source,Target,Type\na,b,Directed\n", "ignored edge directions"),
        ("from,to,weight\na,b,2\na,c,0\n", "If 0 means no tie"),
        ("a b\n#tag b\n", "1 comment line that could be data, first line 2"),
        ("a,b\n# c,b\n", "1 comment line that could be data, first line 2"),
        ("Ana,Bo\nana,Cy\n", "'Ana' and 'ana' are read as different"),
        ("1,2.0\n2,3.0\n", "'2.0' and '2' are read as different"),
        ("1,2\n2,3\n3,4\n4,l2\n", "every name is a number but 'l2'"),
        ("from,to\n-,-\na,b\n", "If it means unknown"),
        ("My list\na,b\nb,c\n", "as a title: 'My list'"),
        ("# Nodes: 3 Edges: 9\n1 2\n", "may be cut short"),
        ("from,to\na,b\nTotal,1\n", "If it is a total"),
        ("4 6\n1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n", "line 1 ('4', '6') as an edge"),
        ("José,Bo\n".encode("cp1252"), "Windows-1252; line 1 has 'José'"),
    ],
)
def test_doubts_are_voiced(file, caplog, text, message):
    hw.read_network(file(text))
    assert message in caplog.text


@pytest.mark.parametrize("text", ["source,target\na,b\n", "1 2\n3 4\n", "# a note\na b\nb c\n"])
def test_a_clean_file_gets_no_note(file, caplog, text):
    hw.read_network(file(text))
    assert caplog.text == ""


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("wer,wen\na,b\n", {"header": True}, "a-b"),
        ("source,target\na,b\n", {"header": False}, "source-target a-b"),
        ("source,target,via\na,b,c\n", {"columns": "SOURCE,via"}, "a-c"),
        ("Note\nx,y,z\na,b,c\n", {"columns": ("y", "z")}, "b-c"),
        ("7 1 2\n8 2 3\n", {"columns": (2, 3)}, "1-2 2-3"),
        ("time,a,b\n7,1,2\n8,2,3\n", {"columns": "2,3"}, "1-2 2-3"),
        ("a:b\nb:c\n", {"delimiter": ":"}, ABC),
        ("0,1,1\n1,0,1\n1,1,0\n", {"format": "csv"}, "0-1"),
        ("Иван,Пётр\n".encode("cp1251"), {"encoding": "cp1251"}, "Иван-Пётр"),
        ("Иван,Пётр\n", {"encoding": "cp1251"}, "Иван-Пётр"),
    ],
)
def test_options_override(file, text, options, expected):
    assert edges(hw.read_network(file(text), **options)) == ties(expected)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": "sorce,target"}, "did you mean 'source'"),
        ({"columns": "1,9"}, "a number from 1 to 2"),
        ({"columns": "0,1"}, "a number from 1 to 2"),
        ({"columns": "1,source"}, "one column twice"),
        ({"columns": "source"}, "Name two columns"),
        ({"format": "grafml"}, "did you mean 'graphml'"),
        ({"encoding": "klingon"}, "--encoding"),
        ({"encoding": "zlib"}, "--encoding"),
        ({"delimiter": "ab"}, "one character"),
    ],
)
def test_bad_options(file, options, message):
    with pytest.raises(hw.InputError, match=message):
        hw.read_network(file("source,target\na,b\n"), **options)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (b"", "utf-8-sig"),
        (b"", "utf-16"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (b"", "utf-32"),
        (b"", "cp1252"),
    ],
)
def test_encodings_and_line_ends(file, mark, encoding, ending):
    text = ending.join(["source,target", "José,Zoë", "Zoë,Šárka", ""])
    assert edges(hw.read_network(file(mark + text.encode(encoding)))) == ties("José-Zoë Zoë-Šárka")


def test_nodes_are_in_the_order_of_any_other_network(file):
    pairs = [("10", "9"), ("é", "z"), ("😀", "\uffee"), ("aa", "B")]
    path = file("from,to\n" + "".join(f"{a},{b}\n" for a, b in pairs))
    assert hw.read_network(path).edges == hw.Network(pairs).edges


def test_missing_file_and_folder(file, tmp_path):
    file("a,b\n", "contacts.csv")
    with pytest.raises(hw.InputError, match=r"did you mean 'contacts\.csv'"):
        hw.read_network(tmp_path / "contact.csv")
    with pytest.raises(hw.InputError, match="is a folder"):
        hw.read_network(tmp_path)
