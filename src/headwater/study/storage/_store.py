"""The study folder, format 1: ``manifest.json``, ``shards/*.parquet`` and ``summary.csv``.

A shard's name is ``CELL-REPLICATE-CHECKSUM.parquet``. The checksum covers its bytes, its place
and the study's id, so one rename publishes it, and damage or a stray copy shows. Everything in
the folder is data: nothing read from it is ever run.
"""

from __future__ import annotations

import itertools
import json
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import filelock

from headwater._core.errors import InputError
from headwater.io import write_atomically
from headwater.study.design._describe import digest
from headwater.study.design._design import Unit

FORMAT = 1
_SHARD = re.compile(r"(\d+)-(\d+)-[0-9a-f]{16}\.parquet")
_DRAFT = re.compile(r"\.(manifest\.json|summary\.csv|\d+-\d+-.*)\.[0-9a-f]{12}\.tmp")
_MANIFEST_TYPES = {"id": str, "spec": dict, "seed": int, "cells": list, "runs": list}
_CELL_TYPES = {"labels": dict, "units": int, "random_networks": bool}


def _has(value: Any, types: dict[str, Any]) -> bool:
    return isinstance(value, dict) and all(isinstance(value.get(k), t) for k, t in types.items())


class Store:
    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self.folder = Path(folder)
        self.manifest_path = self.folder / "manifest.json"
        self.summary_path = self.folder / "summary.csv"
        self.shard_folder = self.folder / "shards"

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Be the only writer. The system drops the lock when its holder dies."""
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except (FileExistsError, NotADirectoryError):
            raise InputError(f"{self.folder} is not a folder. Choose another name.") from None
        lock = filelock.FileLock(self.folder / ".lock", timeout=0)
        try:
            lock.acquire()
        except filelock.Timeout:
            raise InputError(
                f"Another process is running a study in {self.folder}. "
                "Wait for it to end, or choose another folder."
            ) from None
        try:
            yield
        finally:
            lock.release()

    def read_manifest(self) -> dict[str, Any]:
        if not self.manifest_path.is_file():
            raise InputError(
                f"{self.folder} holds no study: it has no manifest.json. "
                "Name a folder that `headwater study run` wrote."
            )
        try:
            manifest = json.loads(self.manifest_path.read_bytes())
        except (ValueError, RecursionError):
            manifest = None
        if _has(manifest, {"format_version": int}) and manifest["format_version"] > FORMAT:
            raise InputError(
                f"The study in {self.folder} has format version {manifest['format_version']}, "
                f"newer than the version {FORMAT} that this Headwater reads. Upgrade Headwater."
            )
        if not (
            _has(manifest, _MANIFEST_TYPES | {"format_version": int})
            and _has(manifest["spec"], {"name": str, "description": str})
            and manifest["cells"]
            and all(_has(cell, _CELL_TYPES) for cell in manifest["cells"])
            and all(_has(cell["labels"], {"network": str}) for cell in manifest["cells"])
        ):
            raise InputError(
                f"{self.manifest_path} is damaged or is not a study's manifest. Delete it and "
                "repeat the command that began the study, which keeps the finished work."
            )
        return dict(manifest)

    def write_manifest(self, manifest: dict[str, Any]) -> None:
        write_atomically(self.manifest_path, json.dumps(manifest, indent=1) + "\n")

    def shards(self) -> Iterator[tuple[Unit, Path]]:
        """Every file that is named like a shard, whole or not, in order."""
        names = os.listdir(self.shard_folder) if self.shard_folder.is_dir() else []  # noqa: PTH208
        for name in sorted(names):
            if match := _SHARD.fullmatch(name):
                yield Unit(int(match[1]), int(match[2])), self.shard_folder / name

    def read_shard(self, study: str, unit: Unit, path: Path) -> bytes | None:
        """The shard's bytes, or None unless it is whole and belongs to this `study`."""
        data = path.read_bytes() if path.is_file() else None
        return data if data is not None and path.name == _name(study, unit, data) else None

    def write_shard(self, study: str, unit: Unit, data: bytes) -> None:
        self.shard_folder.mkdir(exist_ok=True)
        write_atomically(self.shard_folder / _name(study, unit, data), data)

    def set_aside(self, shards: Iterable[Path]) -> Path:
        """Move `shards` and the summary to a new folder, which opens as a study of its own."""
        folders = (self.folder / "outdated" / str(number) for number in itertools.count(1))
        aside = Store(next(folder for folder in folders if not folder.exists()))
        aside.shard_folder.mkdir(parents=True)
        if self.manifest_path.exists():
            write_atomically(aside.manifest_path, self.manifest_path.read_bytes())
        if self.summary_path.exists():
            self.summary_path.rename(aside.summary_path)
        for path in shards:
            path.rename(aside.shard_folder / path.name)
        return aside.folder

    def remove_drafts(self) -> None:
        """Remove the half-written files of a run that was killed."""
        for path in (*self.folder.glob(".*.tmp"), *self.shard_folder.glob(".*.tmp")):
            if _DRAFT.fullmatch(path.name):
                path.unlink()


def _name(study: str, unit: Unit, data: bytes) -> str:
    place = f"{unit.cell:04d}-{unit.replicate:05d}"
    return f"{place}-{digest(study, place, data)}.parquet"
