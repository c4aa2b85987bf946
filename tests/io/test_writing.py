import csv
import io
import os

import networkx as nx
import numpy as np
import pytest

import headwater as hw
from headwater.io.write._atomic import check_output, write_atomically
from headwater.io.write._write_infected import write_infected
from headwater.io.write._write_table import table_csv


def test_a_table_holds_no_formula_and_no_control_character():
    rows = [["=1+1", -1.5], ["@x", np.int64(-2)], ["-3", None], [" +a", 0], ["a\x1b[2J,b", 1]]
    assert list(csv.reader(io.StringIO(table_csv(["node", "score"], rows))))[1:] == [
        ["'=1+1", "-1.5"],
        ["'@x", "-2"],
        ["'-3", ""],
        ["' +a", "0"],
        ["a\\x1b[2J,b", "1"],
    ]


def test_a_failed_write_leaves_the_old_file_and_nothing_else(file, monkeypatch):
    path = file("old")

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=r"input\.csv"):
        write_atomically(path, "new")
    assert (path.read_text(), list(path.parent.iterdir())) == ("old", [path])


def test_a_write_keeps_links_and_permissions(file, tmp_path):
    path = file("old")
    path.chmod(0o600)
    (tmp_path / "link").symlink_to(path)
    write_atomically(tmp_path / "link", "new")
    assert (path.read_text(), path.stat().st_mode & 0o777) == ("new", 0o600)


def test_outputs_that_are_refused(file, tmp_path):
    path = file("a,b\n")
    (tmp_path / "soft").symlink_to(path)
    (tmp_path / "hard").hardlink_to(path)
    for name in ("input.csv", "soft", "hard"):
        with pytest.raises(hw.InputError, match="is the input"):
            check_output(tmp_path / name, [path])
    with pytest.raises(hw.InputError, match="is a folder"):
        check_output(tmp_path, [])
    with pytest.raises(hw.InputError, match="no folder"):
        check_output(tmp_path / "none" / "x.csv", [])


def test_other_programs_read_what_is_written(tmp_path):
    network = hw.Network([(1, 2), (2, 3)]).edited(add=[(3, "=x")], nodes=["=x"])
    hw.write_network(network, tmp_path / "x.edges")
    assert set(nx.read_edgelist(tmp_path / "x.edges").edges) == {
        ("1", "2"),
        ("2", "3"),
        ("3", "=x"),
    }
    hw.write_network(network, tmp_path / "x.csv")
    assert (tmp_path / "x.csv").read_text() == "source,target\n1,2\n2,3\n3,=x\n"


def test_what_cannot_be_written(tmp_path):
    with pytest.raises(hw.InputError, match="one name in a file"):
        hw.write_network([(7, "7")], tmp_path / "x.csv")
    with pytest.raises(hw.InputError, match="no name"):
        hw.write_network([("a", " ")], tmp_path / "x.csv")
    with pytest.raises(hw.InputError, match=r"\.graphml"):
        hw.write_network([("a", "b")], tmp_path / "x.gexf")
    with pytest.raises(hw.InputError, match="one value for each"):
        write_infected(["a"], tmp_path / "x.csv", columns={"time": []})
    assert not list(tmp_path.iterdir())
