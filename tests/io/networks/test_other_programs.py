"""Sound files of other programs, read as their own documents define them."""

import base64
import io
import json
import os
import subprocess
import sys
import zipfile
from datetime import UTC, datetime, timedelta, timezone
from decimal import Decimal

import igraph
import networkx as nx
import polars as pl
import pytest
import xlsxwriter

import headwater as hw
from tests.io.helpers import edges, ties, workbook
from tests.io.networks.test_contacts import read
from tests.io.test_containers import parquet
from tests.observations.helpers import rows

MAIN = "from headwater.cli._app import main; main()"
ABC = ties("a-b b-c")
ENDS = {"source": ["a", "b"], "target": ["b", "c"]}


@pytest.mark.parametrize("nodes", [[0, 1, 2], ["x", "1", "y"], [5, 1, 7]])
def test_networkx_writes_the_node_as_its_gml_label(tmp_path, nodes):
    graph = nx.path_graph(nodes)
    nx.set_node_attributes(graph, dict(zip(nodes, "abc", strict=True)), "name")
    nx.set_node_attributes(graph, "other", "Label")
    nx.write_gml(graph, tmp_path / "file")
    expected = {frozenset(map(str, edge)) for edge in graph.edges}
    assert edges(hw.read_network(tmp_path / "file")) == expected


def test_igraph_keeps_its_names_in_gml(tmp_path):
    graph = igraph.Graph([(0, 1), (1, 2)], vertex_attrs={"name": [*"abc"], "label": [*"012"]})
    graph.write_gml(str(tmp_path / "file"))
    assert edges(hw.read_network(tmp_path / "file")) == ABC


def test_pajek_spells_characters_by_number(file):
    text = '*Vertices 3\n1 "Jos&#233;"\n2 &#x416;&#55357;&#56832;\n3 "R&amp;D"\n*Edges\n1 2\n'
    assert set(hw.read_network(file(text))) == {"José", "Ж😀", "R&amp;D"}


@pytest.mark.parametrize(
    "column",
    [
        pl.Series([timedelta(1), None]),
        pl.Series([b"\xff\x00", b"a"]),
        pl.Series([2**31 - 1, 1], dtype=pl.Int32).cast(pl.Date),
        pl.Series([2**62, 1]).cast(pl.Datetime("ms")),
        pl.Series([None, None]),
    ],
)
def test_an_unused_column_of_parquet_may_be_of_any_type(file, column):
    assert edges(hw.read_network(file(parquet(**ENDS, other=column)))) == ABC


def test_a_time_zone_of_parquet_may_be_an_offset(capfd):
    moment = datetime(2024, 3, 2, 9, tzinfo=UTC)
    data = parquet(**ENDS, time=pl.Series([moment] * 2).dt.convert_time_zone("Israel"))
    schema = pl.read_parquet_metadata(io.BytesIO(data))["ARROW:schema"].encode()
    shifted = base64.b64encode(base64.b64decode(schema).replace(b"Israel", b"+05:30"))
    assert shifted != schema
    contacts = read(data.replace(schema, shifted)).contacts
    assert rows(contacts) == [("a", "b", moment), ("b", "c", moment)]
    assert contacts.clock.zone == timezone(timedelta(hours=5.5))
    assert "panic" not in capfd.readouterr().err


def test_typed_columns_of_parquet_that_are_used(file):
    decimals = pl.Series([Decimal("7.00"), Decimal("10.00"), Decimal("0.50")])
    assert edges(hw.read_network(file(parquet(u=decimals, v=[10, 0, 7])))) == ties(
        "7-10 10-0 0.5-7"
    )
    assert edges(hw.read_network(file(parquet(u=[b"\xff"], v=[b"\xfe"])))) == ties("ff-fe")
    assert edges(hw.read_network(file(parquet(user=["b", "c"], mentions=[["a", "c"], []])))) == ABC
    lengths = parquet(**ENDS, duration=[timedelta(minutes=1), timedelta(hours=1)])
    assert read(lengths).contacts.weights.tolist() == [60, 3600]


@pytest.mark.parametrize("keys", [("who", "whom"), ("__index_level_0__", "__index_level_1__")])
def test_parquet_keeps_the_keys_of_pandas_last(file, keys):
    frame = pl.DataFrame({"mean": [1, 2], "max": [2, 1], keys[0]: ["a", "b"], keys[1]: ["b", "c"]})
    frame.write_parquet(
        out := io.BytesIO(), metadata={"pandas": json.dumps({"index_columns": keys})}
    )
    assert edges(hw.read_network(file(out.getvalue()))) == ABC


def sheet_with(cell, at):
    """A workbook of three edges, with the XML `cell` in place of the one `at`."""
    table = [["from", "to", "n"], ["a", "b", 1], ["b", "c", 2], ["c", "d", 3]]
    table[int(at[1]) - 1]["ABC".index(at[0])] = 777
    given, out = zipfile.ZipFile(io.BytesIO(workbook(S=table))), io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name in given.namelist():
            archive.writestr(name, given.read(name).replace(b"><v>777</v></c>", cell.encode()))
    return out.getvalue()


@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#SPILL!", "#CALC!"])
def test_the_errors_of_a_sheet_are_told(file, caplog, error):
    cell = f' t="e"><f>X1</f><v>{error}</v></c>'
    assert edges(hw.read_network(file(sheet_with(cell, "C2")))) == ties("a-b b-c c-d")
    assert f"1 cell holding the error '{error}' as empty: C2" in caplog.text
    network = hw.read_network(file(sheet_with(cell, "A4")))
    assert (edges(network), "d" in network) == (ABC, True)
    assert "with an error at an end: 1, first row 4" in caplog.text


@pytest.mark.parametrize("value", ["", "<v/>", "<v></v>", "<v>0</v>"])
def test_a_formula_with_no_stored_value(file, caplog, value):
    cell = f"><f>X1</f>{value}</c>"
    assert hw.read_network(file(sheet_with(cell, "C3"))).n_edges == 3
    assert "a formula with no stored value as empty: C3" in caplog.text
    with pytest.raises(hw.InputError, match=r"row 3: .* no stored value.* save it again"):
        hw.read_network(file(sheet_with(cell, "B3")))


def test_stored_values_and_charts_are_no_fault(file, caplog):
    with xlsxwriter.Workbook(out := io.BytesIO(), {"in_memory": True}) as book:
        sheet, chart = book.add_worksheet(), book.add_chart({"type": "bar"})
        sheet.write_row("C2", ["from", "to"])
        sheet.write_formula("C3", "=1-1", value=0)
        sheet.write_formula("D3", "=1+1", value=2)
        sheet.write_row("C4", [2, 3])
        chart.add_series({"values": "=Sheet1!$C$3:$D$3"})
        book.add_chartsheet().set_chart(chart)
    assert edges(hw.read_network(file(out.getvalue()))) == ties("0-2 2-3")
    assert not caplog.text


def test_a_lost_value_is_found_in_a_table_away_from_the_corner(file):
    with xlsxwriter.Workbook(out := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate([["from", "to"], ["a", "b"], ["b", "c"], ["c"]]):
            sheet.write_row(at + 2, 2, row)
        sheet.write_formula("D6", "=NA()", value="#N/A")
    assert edges(hw.read_network(file(out.getvalue()))) == ABC


@pytest.mark.parametrize(
    "command",
    [["locate", "--method", "degree", "--format", "csv"], ["simulate", "--format", "csv"]],
)
def test_csv_on_standard_output_is_utf8_under_any_code_page(file, command):
    run = [sys.executable, "-c", MAIN, command[0], file("from,to\n王,李\n"), *command[1:]]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    out = subprocess.run(run, env=environment, capture_output=True, check=True).stdout.decode()
    assert "王" in out or "李" in out


@pytest.mark.parametrize(
    ("nodes", "links"),
    [
        ([{"id": x, "ID": n} for n, x in enumerate("abc")], {"Source": "survey", "Target": "x"}),
        ([{"ID": n, "id": x} for n, x in enumerate("abc")], {"source_": 1, "SOURCE": 2}),
        ([{"key": x, "attributes": {"id": n}} for n, x in enumerate("abc")], {}),
        ([{"key": x} for x in "abc"], {"attributes": {"source": "survey", "target": "x"}}),
        ([{"data": {"id": x, "Id": 1, "source": "survey"}} for x in "abc"], {}),
        ([{"Id": x} for x in "abc"], {"from": "2024-01-02", "to": "2024-01-03"}),
    ],
)
def test_the_keys_of_json_differ_by_case(file, nodes, links):
    pairs = [{"source": u, "target": v} for u, v in ("ab", "bc")]
    for listed in ([links | pair for pair in pairs], [pair | links for pair in pairs]):
        network = hw.read_network(file(json.dumps({"nodes": nodes, "edges": listed})))
        assert (edges(network), network.n_nodes) == (ABC, 3)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("from,to\n#a,b\n%c,b\n#,b\n", "#a-b %c-b #-b"),
        ("#a,b\nb,c\n", "#a-b b-c"),
        ("#a,#b\n#b,#c\n", "#a-#b #b-#c"),
        ("from\tto\n#a x\tb\n", "#a_x-b"),
        ('from,to,note\na,b,\n#a,b,"x\ny"\n', "a-b #a-b"),
        ("from,to\nb,# 1\n# 1,c\n", "b-#_1 #_1-c"),
        ("b #a\n#a c\n#note here\n", "b-#a #a-c"),
        ("#,from,to\n1,a,b\n", "a-b"),
        ("#source,target\na,b\n", "a-b"),
        ("#made by Jo, 2024\na,b\n", "a-b"),
        ("#version,2\nfrom,to\na,b\n", "a-b"),
        ("#wer,wen\n1,2\n2,3\n", "1-2 2-3"),
        ("a,b\n# later, added\n#remark\n#from Jo, later\n# b,x\nb,c\n", "a-b b-c"),
    ],
)
def test_a_row_may_start_as_a_comment_does(file, text, expected):
    assert edges(hw.read_network(file(text))) == ties(expected)


@pytest.mark.parametrize("header", ["", "from,to,note\n"])
@pytest.mark.parametrize("line", ["x;y", "1 2", "from\tto", '#p,""q"",r', ""])
def test_a_quoted_note_may_have_any_number_of_lines(file, header, line):
    note = f"{line}\n" * 5000
    assert edges(hw.read_network(file(f'{header}a,b,"see\n{note}"\nb,c,\n'))) == ABC


@pytest.mark.parametrize("name", ["x.csv", "x.graph", "x.adjlist"])
@pytest.mark.parametrize("start", ["", "from,to\n", "# "])
def test_a_long_line_is_refused_before_it_is_split(file, monkeypatch, name, start):
    monkeypatch.setattr("headwater.io.source._limits.MOST_LINE_BYTES", 1000)
    monkeypatch.delattr("headwater.io.tables._delimited.split")
    with pytest.raises(hw.InputError, match="the line is too long"):
        hw.read_network(file(start + "ab," * 1000, name))
