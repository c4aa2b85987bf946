"""What a manifest says, and whether a folder's study is the one being asked for."""

from __future__ import annotations

import json
import platform
from datetime import UTC, datetime
from importlib import metadata
from typing import Any

import headwater
from headwater._core.errors import InputError
from headwater._core.notes import note
from headwater.study.design._describe import digest
from headwater.study.design._design import Design
from headwater.study.design._settings import SETTINGS
from headwater.study.storage._store import FORMAT, Store

_LIBRARIES = ("numpy", "scipy", "numba", "networkx", "polars")
_FREE_TO_CHANGE = ("name", "description", "networks")


def _essence(spec: dict[str, Any]) -> dict[str, Any]:
    """The part of a spec that decides what a shard holds."""
    return {
        key: value
        for key, value in spec.items()
        if key not in _FREE_TO_CHANGE and not (key in SETTINGS and SETTINGS[key].default == value)
    }


def same_study(first: dict[str, Any], second: dict[str, Any]) -> bool:
    return _essence(first) == _essence(second)


def spec_in(store: Store) -> dict[str, Any] | None:
    """The spec of the study that has shards in the folder, if there is one."""
    begun = store.manifest_path.exists() and any(store.shards())
    return store.read_manifest()["spec"] if begun else None


def new_manifest(design: Design) -> dict[str, Any]:
    versions = {"headwater": headwater.__version__, "python": platform.python_version()}
    versions |= {name: metadata.version(name) for name in _LIBRARIES}
    return {
        "format_version": FORMAT,
        "id": digest(json.dumps(_essence(design.record), sort_keys=True)),
        "seed": design.record["seed"],
        "versions": versions,
        "runs": [],
        "spec": design.record,
        "cells": [
            {
                "labels": design.labels(cell),
                "units": design.units(cell),
                "random_networks": cell.network.model is not None,
                "revisions": cell.revisions,
            }
            for cell in design.cells
        ],
    }


def new_run(manifest: dict[str, Any]) -> dict[str, Any]:
    """The entry under ``runs`` for a run that starts now."""
    started = datetime.now(UTC).isoformat(timespec="seconds")
    spent = {"units": 0, "cpu_seconds": 0.0, "wall_seconds": 0.0}
    return {"started": started, **spent, "versions": manifest["versions"]}


def continued(store: Store, manifest: dict[str, Any]) -> dict[str, Any]:
    """`manifest` with the history of the folder, unless that holds other work."""
    if not store.manifest_path.exists():
        ours = (store.read_shard(manifest["id"], *shard) is not None for shard in store.shards())
        if (store.summary_path.exists() or any(store.shards())) and not any(ours):
            raise InputError(
                f"{store.folder} holds results but no manifest.json, and they are not this "
                "study's. Choose another folder."
            )
        return manifest
    old = store.read_manifest()
    before, now = _essence(old["spec"]), _essence(manifest["spec"])
    if before != now:
        if not any(store.shards()):  # a first attempt that failed before it finished anything
            return manifest
        keys = [key for key in before | now if before.get(key) != now.get(key)]
        raise InputError(
            f"{store.folder} holds a different study: its spec differs in {', '.join(keys)}. "
            "Choose another folder, or repeat the first command; only networks may change."
        )
    if old.get("versions") != manifest["versions"]:
        note("This study began under other library versions. manifest.json lists each run's.")
    if manifest["spec"]["networks"] < old["spec"].get("networks", 0):
        note(
            f"Summarising the first {manifest['spec']['networks']} networks. "
            "The shards of later ones stay in the folder."
        )
    return manifest | {"id": old["id"], "runs": old["runs"]}
