import json

import polars as pl
import pytest

import headwater as hw

LIGHT = ("--workers", 1, "--set", "methods=degree,closeness", "--set", "final_only=true")


def test_list_describes_every_study(cli):
    listed = {row["study"] for row in json.loads(cli("study", "list", "--format", "json").out)}
    assert listed >= {"standard", "profile", "large", "real-cascades", "sensitivity-group"}
    assert "100,000 nodes" in cli("study", "list").out


def test_a_copy_runs_like_the_original(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert cli("study", "copy", "nearby-node").code == 0
    assert "exists already" in cli("study", "copy", "nearby-node").err
    options = ("--quick", "--seed", 3, "--networks", 1, "--set", "nodes=200", *LIGHT)
    first = cli("study", "run", "nearby-node", "--out", "a", *options)
    second = cli("study", "run", "nearby-node.toml", "--out", "b", *options, "--format", "json")
    assert "summary.csv" in first.out
    assert json.loads(second.out) == hw.open_study("a").summary.to_dicts()
    assert hw.open_study("b").manifest["seed"] == 3


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("evadrs = 2", (), "'evadrs' in spec.toml"),
        ("evaders = ", (), "spec.toml is not a valid TOML file"),
        ("", ("--set", "rounds"), "KEY=VALUE"),
        ("", ("--set", "round=3"), "did you mean 'rounds'"),
        ("", ("--set", "methods=[{method=}]"), "cannot read"),
        ("", ("--networks", 0), "networks must be"),
        ("", ("--workers", 0), "workers must be"),
        ("", ("--data", "absent.csv"), "'absent.csv' is neither a file"),
    ],
)
def test_bad_input_exits_with_2(cli, tmp_path, text, options, message):
    (tmp_path / "spec.toml").write_text(text)
    outcome = cli("study", "run", tmp_path / "spec.toml", "--out", tmp_path / "out", *options)
    assert outcome.code == 2
    assert message in outcome.err
    assert not (tmp_path / "out").exists()


@pytest.fixture
def chain(tmp_path):
    folder = tmp_path / "chain"
    folder.mkdir()
    (folder / "network.csv").write_text("source,target\na,b\nb,c\nc,d\nx,y\n")
    return folder


def test_recorded_cascades_come_from_a_folder(cli, chain, tmp_path):
    rows = "Node,cascade,is_source\na,1,1\nb,1,0\nb,2,\nc,1,0\nc,2,TRUE\n\nd,2,0\n"
    (chain / "cascades.csv").write_text(rows, encoding="utf-8-sig")
    assert cli("study", "run", "real-cascades", "--out", tmp_path / "out").code == 2
    cli("study", "run", "real-cascades", "--data", chain, "--out", tmp_path / "out", *LIGHT)
    raw = hw.open_study(tmp_path / "out").ranks().filter(step=0, method="degree").collect()
    assert raw["network", "evader", "infected", "rank"].rows() == [
        ("chain", "a", 3, 2),
        ("chain", "c", 3, 1),
    ]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("id,node\n", "line 1"),
        ("cascade,node,is_source\n", "no row"),
        ("cascade,node,is_source\n1,a,1\n1,b,maybe\n", "line 3"),
        ("cascade,node,is_source\n1,a,1\n1,b,1\n", "2 sources"),
        ("cascade,node,is_source\n1,a,0\n", "0 sources"),
        ("cascade,node,is_source\n7,a,1\n7,zed,0\n", "Cascade 7 of chain: 1 infected node is not"),
    ],
)
def test_a_faulty_cascade_file_is_explained(cli, chain, tmp_path, rows, message):
    (chain / "cascades.csv").write_text(rows)
    outcome = cli("study", "run", "real-cascades", "--data", chain, "--out", tmp_path / "out")
    assert outcome.code == 2
    assert message in outcome.err


def test_paths_in_a_spec_start_at_its_folder(cli, chain, tmp_path):
    (chain / "cases.csv").write_text("node\na\nb\nc\nd\n")
    (chain / "spec.toml").write_text(
        '[[network]]\nfile = "network.csv"\ninfected = "cases.csv"\nsource = "d"\n'
        "largest_component = true\n"
    )
    outcome = cli("study", "run", chain / "spec.toml", "--out", tmp_path / "out", *LIGHT)
    assert "left out 2 nodes" in outcome.err
    assert pl.read_csv(tmp_path / "out/summary.csv")["mean_rank"][0] == 3
