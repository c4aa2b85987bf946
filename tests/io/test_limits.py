import gzip
import io
import tracemalloc
import zipfile

import polars as pl
import pytest
import xlsxwriter

import headwater as hw
from tests.io.helpers import workbook

TRILLION = 10**12
LAUGHS = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(12))


def far_cell():
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "a")
        sheet.write("XFD9000", "b")
    return out.getvalue()


def padded_workbook():
    out = io.BytesIO(workbook(S=[["a", "b"]]))
    with zipfile.ZipFile(out, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 2**23)
    return out.getvalue()


def repetitive_parquet():
    out = io.BytesIO()
    pl.select(u=pl.repeat(1, 10**6), v=pl.repeat(2, 10**6)).write_parquet(out)
    return out.getvalue()


OVERSIZED = {
    "gzip": (lambda: gzip.compress(b"1 2\n" * 2**20) * 1000, "unpacks to more than"),
    "gzip in gzip": (lambda: gzip.compress(gzip.compress(b"1 2\n" * 2**20) * 99), "unpacks to"),
    "workbook": (padded_workbook, "unpacks to more than"),
    "far cell": (far_cell, "column XFD"),
    "parquet": (repetitive_parquet, "unpacks to more than"),
    "entities": (
        lambda: f'<!DOCTYPE graphml [<!ENTITY e0 "ha">{LAUGHS}]><graphml>&e12;</graphml>',
        "entities",
    ),
    "XML depth": (lambda: "<gexf>" + "<a>" * 10**4, "nested too deeply"),
    "GML depth": (lambda: "graph [" + " a [" * 10**4, "nested too deeply"),
    "JSON depth": (lambda: "[" * 10**5, "too deeply"),
    "Pajek": (lambda: f"*Vertices {TRILLION}\n*Edges\n1 2\n", "claims 1,000,000,000,000 nodes"),
    "Pajek, within the limit": (lambda: "*Vertices 40000000\n", "claims 40,000,000 nodes"),
    "mtx": (lambda: f"%%MatrixMarket matrix\n{TRILLION} {TRILLION} 1\n1 2\n", "claims"),
    "mtx, edges": (lambda: f"%%MatrixMarket matrix\n2 2 {TRILLION}\n1 2\n", "claims"),
    "mtx, dense": (lambda: "%%MatrixMarket matrix array\n999999 999999\n1\n", "should follow"),
    "METIS": (lambda: f"{TRILLION} 1\n2\n1\n", "claims"),
    "METIS, regular": (lambda: f"{TRILLION} 3\n2 3\n1 3\n1 2\n", "claims"),
    "DIMACS": (lambda: f"p edge {TRILLION} 1\ne 1 2\n", "claims"),
}


@pytest.mark.parametrize("case", OVERSIZED)
def test_refused_in_little_memory(file, monkeypatch, case):
    monkeypatch.setattr("headwater.io.source._limits.FREE_BYTES", 2**20)
    make, message = OVERSIZED[case]
    path = file(make(), "input.graph")
    read = hw.read_network
    tracemalloc.start()
    try:
        with pytest.raises(hw.InputError, match=message):
            read(path)
        assert tracemalloc.get_traced_memory()[1] < 64 * 2**20
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("limit", ["MOST_BYTES", "MOST_EDGES", "MOST_NODES"])
def test_stated_limits(file, monkeypatch, limit):
    monkeypatch.setattr(f"headwater.io.source._limits.{limit}", 2)
    with pytest.raises(hw.InputError, match="limit"):
        hw.read_network(file("a,b\nb,c\nc,d\n"))
