"""When a fresh process compiles, and what it does with a cache that it cannot trust."""

import os
import signal
import subprocess
import sys

import numpy as np
import pytest

from headwater._core.jit import Kernel, in_place, inline, kernel

RANK = "import headwater as hw; print(hw.locate([(1, 2), (2, 3)], None, 'degree').top(1))"
ALWAYS = {"HEADWATER_COMPILE": "always", "NUMBA_DISABLE_JIT": "0"}
CENTRALITIES = """
import sys, headwater as hw
ring = [(v, (v + step) % 9) for v in range(9) for step in (1, 2)] + [(0, 9)]
for method in ("closeness", "betweenness"):
    print(dict(hw.locate(ring, None, method).scores))
print("numba" in sys.modules, file=sys.stderr)
"""


def python(code, **environment):
    environment = os.environ | {name: str(value) for name, value in environment.items()}
    done = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, env=environment
    )
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.parametrize("setting", [{"HEADWATER_COMPILE": "auto"}, {"NUMBA_DISABLE_JIT": 1}])
def test_a_small_job_does_not_import_numba(setting, capsys):
    exec(CENTRALITIES, {})
    done = python(CENTRALITIES, **setting)
    assert done.stdout == capsys.readouterr().out and done.stderr == "False\n"


def test_the_first_run_says_it_compiles_and_compiles_only_what_it_uses(tmp_path):
    first, second = (python(RANK, NUMBA_CACHE_DIR=tmp_path, **ALWAYS) for _ in range(2))
    assert first.stderr.count("Compiling") == 1 and second.stderr == ""
    assert {path.name.split(".")[0] for path in tmp_path.rglob("*.nbi")} == {"_ranking"}


def test_cached_code_runs_without_loading_the_compiler(tmp_path):
    """Hashing text is the one thing for which finished code needs a part of it."""
    (tmp_path / "words.py").write_text(
        "from headwater._core.jit import kernel\n@kernel\ndef same(a, b):\n"
        "    return hash(a) == hash(b)\n"
    )
    code = "import sys, words; print(words.same('a', 'a'), 'numba.np.arraymath' in sys.modules)"
    runs = [
        python(code, PYTHONPATH=os.pathsep.join([str(tmp_path), *sys.path]), **ALWAYS)
        for _ in range(2)
    ]
    assert [done.stdout for done in runs] == ["True True\n", "True False\n"]


def test_runs_where_no_cache_can_be_written():
    # Permissions do not bind root, so fail the test that Numba makes of each folder.
    code = """
from numba.core.caching import _CacheLocator
def read_only(self):
    raise PermissionError
_CacheLocator.ensure_cache_path = read_only
"""
    done = python(code + RANK, **ALWAYS)
    assert done.stdout == "[2]\n" and "Compiling" in done.stderr


def test_a_cached_kernel_follows_edits_to_a_helper_in_another_file(tmp_path):
    (tmp_path / "caller.py").write_text(
        "from headwater._core.jit import kernel\nfrom helper import value\n"
        "@kernel\ndef ask():\n    return value()\n"
    )
    for number in (1, 22):
        (tmp_path / "helper.py").write_text(
            f"from headwater._core.jit import inline\n@inline\ndef value():\n    return {number}\n"
        )
        done = python("import caller; print(caller.ask())", PYTHONPATH=tmp_path, **ALWAYS)
        assert done.stdout == f"{number}\n"


def _triple(value):
    return 3 * value


def _replace_with_folder(path):
    path.unlink()
    path.mkdir()


def _blank_the_middle(path):
    data = path.read_bytes()
    third = len(data) // 3
    path.write_bytes(data[:third] + bytes(third) + data[2 * third :])


DAMAGE = {
    "empty": lambda path: path.write_bytes(b""),
    "cut short": lambda path: path.write_bytes(path.read_bytes()[:-40]),
    "blanked": _blank_the_middle,
    "missing": lambda path: path.unlink(),
    "unwritable": _replace_with_folder,
}


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_cache_is_compiled_again_and_mended(damage, suffix, tmp_path, monkeypatch):
    import numba

    if numba.config.DISABLE_JIT:
        pytest.skip("nothing is compiled")
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))

    def from_the_cache():
        compiled = Kernel(_triple).compiled
        assert compiled(5) == 15
        return bool(compiled.stats.cache_hits)

    assert not from_the_cache() and from_the_cache()
    (path,) = tmp_path.rglob(f"*.{suffix}")
    DAMAGE[damage](path)
    assert not from_the_cache()
    assert from_the_cache() == (damage != "unwritable")


def _arrays_after_a_while(turns):
    values = np.ones(2)
    for _ in range(turns):
        values[0] = np.sqrt(values[0] + 2)
    return values, np.zeros(2), True


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer's signal")
def test_ctrl_c_during_compiled_code_arrives_as_itself():
    slow = Kernel(_arrays_after_a_while)
    slow(1)
    before = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.01)
            slow(30_000_000)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)


@inline
def _same(values):
    return values


def _first(values):
    return _same(values)[0]


def _same_as_new(size):
    return _same(np.ones(size))


def test_a_helper_counts_references_for_the_callers_that_do():
    assert in_place(_first)(np.ones(3)) == 1
    made = kernel(_same_as_new)(50)
    assert made.base.refcount == 1 and made.tolist() == [1] * 50


def test_a_helper_is_compiled_once_for_all_constants(tmp_path, monkeypatch):
    # A caller that is loaded from the cache compiles no helper.
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path))
    triple = inline(_triple)
    assert kernel(lambda value: triple(1) + triple(2) + triple(value=value))(4) == 21
    assert len(triple._numba_type_.dispatcher.signatures) == 1
