"""Everything public has a docstring in NumPy's style, and all examples are true."""

import doctest
import importlib
import inspect
import pkgutil
from functools import cached_property

from numpydoc.validate import validate

import headwater as hw

# Functions return these, though they have no public name.
UNNAMED = [
    "headwater.study.results._study.Study",
    "headwater.hiding.hardness._problem.HidingProblem",
]
# Functions make these, so the parameters of their constructors are not public.
RESULTS = {"Cascade", "Check", "Cluster", "HidingProblem", "Plan", "Ranking", "Study", "Verdict"}
# A summary stands on the line of the quotes; an extended summary and See Also are optional.
NOT_ASKED = {"GL01", "ES01", "SA01"}


def public():
    """Each public function, class, method and property, with the checks that it is spared."""
    for name in [f"headwater.{name}" for name in hw.__all__] + UNNAMED:
        if not callable(found := pkgutil.resolve_name(name)):
            continue
        yield name, {"PR01"} if found.__name__ in RESULTS else set()
        for member, value in vars(found).items() if inspect.isclass(found) else ():
            if member[0] != "_" and inspect.isfunction(value):
                yield f"{name}.{member}", set()
            elif member[0] != "_" and isinstance(value, property | cached_property):
                yield f"{name}.{member}", {"EX01"}


def test_every_public_docstring_is_valid():
    faults = [
        f"{name}: {code} {text}"
        for name, spared in public()
        for code, text in validate(name)["errors"]
        if code not in NOT_ASKED | spared
    ]
    assert not faults, "\n".join(faults)


def test_every_example_is_true(tmp_path, monkeypatch):
    runner, report = doctest.DocTestRunner(), []
    for module in pkgutil.walk_packages(hw.__path__, "headwater."):
        for test in doctest.DocTestFinder().find(importlib.import_module(module.name)):
            if test.examples:
                (tmp_path / test.name).mkdir()
                monkeypatch.chdir(tmp_path / test.name)
                runner.run(test, out=report.append)
    assert runner.tries > 100
    assert not runner.failures, "".join(report)
