"""Which of a folder's shards a run may keep."""

from __future__ import annotations

from pathlib import Path

from headwater._core.errors import InputError, counted
from headwater._core.notes import note
from headwater.study.design._design import Design, Unit
from headwater.study.storage._shard import revisions_in
from headwater.study.storage._store import Store


def finished_units(store: Store, study: str, design: Design, recompute: bool) -> set[Unit]:
    """The units whose shard is whole and was computed by today's revisions.

    Damaged shards are removed. Outdated ones stop the run before anything is touched, unless it is
    to `recompute` them: then they are set aside.
    """
    whole: set[Unit] = set()
    damaged: list[Path] = []
    outdated: dict[Unit, Path] = {}
    changes: set[str] = set()
    for unit, path in store.shards():
        if unit in whole or (data := store.read_shard(study, unit, path)) is None:
            damaged.append(path)
            continue
        whole.add(unit)
        if design.has(unit) and (found := _changes(data, design.cells[unit.cell].revisions)):
            outdated[unit] = path
            changes |= found
    if outdated and not recompute:
        raise InputError(
            f"{len(outdated):,} of the {counted(len(whole), 'shard')} in {store.folder} came from "
            f"code that now gives other results: {'; '.join(sorted(changes))}. Nothing was "
            "changed, and the folder still opens and reports. To compute those shards again and "
            "keep the rest, add --recompute (in Python, recompute=True); or choose another folder."
        )
    if outdated:
        folder = store.set_aside(outdated.values())
        note(f"Moved {counted(len(outdated), 'outdated shard')} to {folder}; computing again.")
    for path in damaged:
        path.unlink()
    if damaged:
        note(f"Found {counted(len(damaged), 'damaged shard')}; computing again.")
    return whole - outdated.keys()


def _changes(shard: bytes, current: dict[str, int]) -> set[str]:
    used = revisions_in(shard)
    return {
        f"the {name} was at revision {used.get(name, 1)} and is at {revision}"
        for name, revision in current.items()
        if used.get(name, 1) != revision
    }
