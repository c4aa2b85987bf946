"""A user's own functions: loading them, and sending them to workers."""

from __future__ import annotations

import importlib
import inspect
import io
import pickle
import re
import sys
import sysconfig
import types
from collections.abc import Callable
from pathlib import Path
from typing import Any

import cloudpickle

from headwater._core.errors import InputError, did_you_mean

_REFERENCE = re.compile(r"(.+\.py|[\w.]+):([A-Za-z_]\w*)")


def is_function(value: object) -> bool:
    """Whether `value` is a function, or names one as ``file.py:name`` or ``module:name``."""
    return callable(value) or (isinstance(value, str) and bool(_REFERENCE.fullmatch(value)))


def function(value: Any, folder: Path) -> Callable[..., Any]:
    """The function that `value` is or names. A file's path starts at `folder`."""
    if callable(value):
        return value  # type: ignore[no-any-return]
    where, name = value.rsplit(":", 1)
    if where.endswith(".py"):
        module = _run_file(folder / where)
    else:
        try:
            module = importlib.import_module(where)
        except ImportError as error:
            raise InputError(
                f"Cannot load {value}: {error}. For a file, write {where}.py:{name}."
            ) from None
    found: Callable[..., Any] | None = getattr(module, name, None)
    if not callable(found):
        raise InputError(f"{where} has no function {name!r}{did_you_mean(name, vars(module))}.")
    return found


def _run_file(path: Path) -> types.ModuleType:
    if not path.is_file():
        raise InputError(f"There is no file {path}. A path in a spec starts at the spec's folder.")
    module = types.ModuleType(f"_headwater_plugin_{path.stem}")
    module.__file__ = str(path.resolve())
    sys.modules[module.__name__] = module
    sys.path.insert(0, beside := str(path.resolve().parent))  # it may import its neighbours
    try:
        exec(compile(path.read_bytes(), module.__file__, "exec", dont_inherit=True), vars(module))
    finally:
        sys.path.remove(beside)
    return module


class _ByValue(cloudpickle.Pickler):  # type: ignore[misc]
    """Sends the code of modules that are not installed, which a worker could not import."""

    def __init__(self, file: Any) -> None:
        super().__init__(file, protocol=pickle.HIGHEST_PROTOCOL)
        self.registered: list[types.ModuleType] = []

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, types.FunctionType | type | types.ModuleType):
            module = value if inspect.ismodule(value) else sys.modules.get(value.__module__)
            known = cloudpickle.list_registry_pickle_by_value()
            if module is not None and module.__name__ not in known and _is_loose(module):
                cloudpickle.register_pickle_by_value(module)
                self.registered.append(module)
        return super().reducer_override(value)


def _is_loose(module: types.ModuleType) -> bool:
    file = getattr(module, "__file__", None) or ""
    if not file.endswith(".py") or module.__name__.partition(".")[0] == "headwater":
        return False
    installed = {"site-packages", "dist-packages"} & set(Path(file).parts)
    in_python = Path(file).is_relative_to(sysconfig.get_path("stdlib"))
    return sys.modules.get(module.__name__) is module and not installed and not in_python


def packed(value: object) -> bytes:
    """`value` as bytes from which a worker can rebuild it without sharing a disk."""
    out = io.BytesIO()
    pickler = _ByValue(out)
    try:
        pickler.dump(value)
    finally:
        for module in pickler.registered:
            cloudpickle.unregister_pickle_by_value(module)
    return out.getvalue()
