"""Programs written for version 0.1 keep working. Things may be added, and nothing taken away."""

import json
from pathlib import Path

import pytest
import typer.main

from headwater.cli._app import app
from tests.released import surface

RELEASED = json.loads((Path(__file__).parent / "surface.json").read_text())


@pytest.fixture(scope="module")
def objects(tmp_path_factory):
    return surface.results(tmp_path_factory.mktemp("released"))


def missing(then, now):
    lost = {key: [x for x in items if x not in now.get(key, ())] for key, items in then.items()}
    return {key: items for key, items in lost.items() if items or key not in now}


def test_every_name_and_attribute_is_there(objects):
    assert missing(RELEASED["attributes"], surface.attributes(objects)) == {}


def test_every_flag_is_there():
    assert missing(RELEASED["flags"], surface.flags(typer.main.get_command(app))) == {}


def test_every_call_still_binds_as_it_did(objects):
    current = surface.signatures(objects)
    for function, then in RELEASED["signatures"].items():
        now = {name: (kind, default) for name, kind, default in current[function]}
        positional = [name for name, kind, _ in then if kind == "POSITIONAL_OR_KEYWORD"]
        assert list(now)[: len(positional)] == positional, function
        for name, kind, default in then:
            assert now[name][0] in (kind, "POSITIONAL_OR_KEYWORD"), (function, name)
            assert default in (None, now[name][1]), (function, name)
        for name in now.keys() - {name for name, _, _ in then}:
            assert now[name][1] is not None or now[name][0].startswith("VAR"), (function, name)


def test_every_column_and_key_is_there(objects, cli, tmp_path):
    def run(*words):
        done = cli(*words)
        assert done.code == 0, done.err
        return done.out

    now = surface.outputs(run, objects, tmp_path)
    assert missing(RELEASED["keys"], now["keys"]) == {}
    for command, columns in RELEASED["columns"].items():
        assert now["columns"][command][: len(columns)] == columns, command


def test_a_users_program_computes_what_it_did(objects, tmp_path):
    now = surface.program(objects, tmp_path)
    for name, then in RELEASED["program"].items():
        pairs = [(now[name][k], then[k]) for k in then] if isinstance(then, dict) else []
        for found, wanted in pairs or [(now[name], then)]:
            numbers = isinstance(wanted, list) and any(isinstance(x, float) for x in wanted)
            assert found == (pytest.approx(wanted, rel=1e-6) if numbers else wanted), name
