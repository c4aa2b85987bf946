import gzip
import io
import json
import subprocess
import sys

import pytest

CONTACTS = "From,To,Weight\nAna,Bo,1\nBo,Ana,2\nBo,Cy,1\nDi,Di,1\n"


@pytest.fixture
def contacts(file):
    return file(CONTACTS, "contacts.csv")


def test_json(cli, contacts):
    result = cli("info", contacts, "--format", "json")
    facts = json.loads(result.out)
    expected = {"nodes": 4, "edges": 2, "components": 2, "repeated_edges": 1, "self_loops": 1}
    expected |= {"format": "edge list", "columns": "From, To", "weighted": True}
    assert {key: facts[key] for key in expected} == expected
    assert "merged 1 repeated" in result.err


def test_names_are_printed_as_text(cli, file):
    out = cli("info", file("source,target\n[bold]x,\x1b[2Jy\n")).out
    assert "[bold]x" in out and "\\x1b[2Jy" in out and "\x1b" not in out


def test_standard_input(cli, contacts, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(b"1 2\n2 3\n"))))
    assert json.loads(cli("info", "-", "--format", "json").out)["nodes"] == 3
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"Ana\nBo\n")))
    assert json.loads(cli("info", contacts, "-", "--format", "json").out)["infected"] == 2
    assert cli("info", "-", "-").code == 2


@pytest.mark.parametrize(
    ("arguments", "nodes", "infected"),
    [
        (["Ana"], 4, 1),
        (["Ana, Bo," + "Cy," * 200], 4, 3),
        (['Ana,"Li, A"', "--missing", "keep"], 5, 2),
        (["#x,Ana", "--missing", "keep"], 5, 2),
        (["Ana,Zed", "--missing", "drop"], 4, 1),
    ],
)
def test_a_typed_list(cli, contacts, arguments, nodes, infected):
    facts = json.loads(cli("info", contacts, *arguments, "--format", "json").out)
    assert (facts["nodes"], facts["infected"]) == (nodes, infected)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["cases.csv", "--missing", "keep"], "There is no file cases.csv"),
        (["ana"], "did you mean 'Ana'"),
        (["Ana,bo"], "did you mean 'Bo'"),
        ([""], "lists nobody"),
        (["--status-column", "ill"], "but no list"),
        (["--input-format", "gml"], "line 1"),
    ],
)
def test_refusal(cli, contacts, arguments, message):
    result = cli("info", contacts, *arguments)
    assert (result.code, result.out) == (2, "")
    assert message in result.err


def test_every_flag_reaches_its_reader(cli, file):
    network = file("Иван:x:Юлия\nЮлия:y:Юля\n".encode("cp1251"), "n.txt")
    cases = file("wer,was,wie\nx,Иван,krank\ny,Юля,gesund\n", "c.csv")
    flags = "--delimiter : --columns 1,3 --no-header --encoding cp1251 --infected-header "
    flags += "--id-column was --status-column 3 --status-values krank --format json"
    facts = json.loads(cli("info", network, cases, *flags.split()).out)
    assert (facts["nodes"], facts["infected"], facts["status_column"]) == (3, 1, "wie")


def test_a_small_csv_loads_no_heavy_library(contacts, file):
    code = (
        "import sys, headwater as hw; hw.read_infected(sys.argv[2], hw.read_network(sys.argv[1]));"
        "print([x for x in ('polars', 'networkx', 'scipy.sparse', 'fastexcel', 'defusedxml') "
        "if x in sys.modules])"
    )
    command = [sys.executable, "-c", code, contacts, file("id\nAna\n")]
    assert subprocess.run(command, capture_output=True, text=True).stdout == "[]\n"
