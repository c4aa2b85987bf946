"""Workbooks, Parquet, compressed files and archives."""

import bz2
import datetime
import gzip
import io
import lzma
import tarfile
import zipfile

import pandas as pd
import polars as pl
import pytest

import headwater as hw
from tests.io.helpers import edges, ties, workbook

TEXT, ABC = b"a,b\nb,c\n", ties("a-b b-c")
EDGES = [["Source", "Target"], ["a", "b"], ["b", "c"]]
NODES = [["Id", "Label"], ["a", "Ana"], ["b", "Bo"]]


def zipped(**files):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return out.getvalue()


def tarred(data):
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode="w:bz2") as archive:
        for name, content in {"x/README.x": b"hello", "x/meta.x": b"a: b", "x/out.x": data}.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return out.getvalue()


def parquet(**columns):
    out = io.BytesIO()
    pl.DataFrame(columns).write_parquet(out)
    return out.getvalue()


@pytest.mark.parametrize(
    "pack", [gzip.compress, bz2.compress, lzma.compress, tarred, lambda x: zipped(e=x, readme="hi")]
)
def test_packed_files_whole_and_cut_short(file, pack):
    assert edges(hw.read_network(file(pack(TEXT)))) == ABC
    with pytest.raises(hw.InputError, match="damaged or incomplete"):
        hw.read_network(file(pack(TEXT)[:-9]))


def test_an_archive_of_several_files_is_refused(file):
    with pytest.raises(hw.InputError, match="'one', 'two'"):
        hw.read_network(file(zipped(one=TEXT, two=TEXT)))


def test_numbers_in_a_sheet_are_their_plain_text(file):
    rows = [
        [],
        ["", "Contacts"],
        ["", "from", "to"],
        ["", 7, 8.0],
        ["", "007", "7"],
        ["", "NA", 1.5],
    ]
    rows.append(["", 12345678901234, " 8 "])
    network = hw.read_network(file(workbook(S=rows)))
    assert edges(network) == ties("7-8 007-7 NA-1.5 12345678901234-8")


@pytest.mark.parametrize(
    "sheets",
    [
        {"Notes": [["Made in May"]], "Nodes": NODES, "Sheet3": EDGES, "Empty": []},
        {"One": [["id", "infected"], ["a", "yes"]], "Two": EDGES[1:]},
        {"Edges": EDGES, "Old": [*EDGES, ["c", "d"]]},
        {
            "Nodes": NODES,
            "Grid": [["", "a", "b", "c"], ["a", 0, 1, 0], ["b", 1, 0, 1], ["c", 0, 1]],
        },
    ],
)
def test_the_sheet_of_edges_is_found(file, sheets):
    assert edges(hw.read_network(file(workbook(**sheets)))) == ABC


def test_two_sheets_of_edges_need_a_choice(file):
    path = file(workbook(May=EDGES[:2], June=EDGES))
    with pytest.raises(hw.InputError, match=r"'May', 'June'.*--sheet"):
        hw.read_network(path)
    with pytest.raises(hw.InputError, match="did you mean 'June'"):
        hw.read_network(path, sheet="Juno")
    assert edges(hw.read_network(path, sheet="june")) == ABC
    assert edges(hw.read_network(path, sheet=1)) == ties("a-b")


def test_a_faulty_sheet_of_edges_is_reported_not_passed_over(file):
    path = file(workbook(Nodes=NODES, Sheet2=[[], *EDGES, ["d"]]))
    with pytest.raises(hw.InputError, match="sheet 'Sheet2', row 5: the edge at 'd'"):
        hw.read_network(path)


def test_parquet(file):
    day = datetime.date(2024, 1, 2)
    data = parquet(day=[day, day], tags=[[1], []], source=[7.0, 8.0], target=[" 8", "007"])
    assert edges(hw.read_network(file(data))) == ties("7-8 8-007")
    assert hw.read_infected(file(parquet(id=[1, 2], infected=[True, False]))) == ["1"]
    with pytest.raises(hw.InputError, match="row 2: the edge at 'b'"):
        hw.read_network(file(parquet(u=["a", "b"], v=["b", None])))


def test_the_quick_way_through_a_frame_agrees(file, monkeypatch):
    path = file(parquet(source=[1.0, 2.0, 2.5], target=["2", " 2.5", "1 "]))
    slow = hw.read_network(path)
    monkeypatch.setattr("headwater.io.tables._frame.QUICK_FROM_ROWS", 0)
    monkeypatch.delattr("headwater.io.edges._edge_table._row_by_row")
    assert hw.read_network(path).edges == slow.edges == [("1", "2"), ("1", "2.5"), ("2", "2.5")]


@pytest.mark.parametrize("index", [True, False])
def test_what_pandas_writes(file, index):
    frame = pd.DataFrame({"who": ["a", "b"], "whom": ["b", "c"], "weight": [0.5, 2]})
    assert edges(hw.read_network(file(frame.to_csv(index=index)))) == ABC
