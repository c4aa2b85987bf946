"""Output files: written whole or not at all, and never over an input."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterable
from pathlib import Path

from headwater._core.errors import InputError


def check_output(
    path: str | os.PathLike[str], inputs: Iterable[str | os.PathLike[str]] = ()
) -> None:
    """Refuse a `path` that is a folder, cannot be made, or is one of `inputs` by any name."""
    target = Path(path)
    if target.is_dir():
        raise InputError(f"Cannot write {target}: it is a folder. Name a file inside it.")
    folder = Path(os.path.realpath(target)).parent
    if not folder.is_dir():
        raise InputError(f"Cannot write {target}: there is no folder {folder}. Create it first.")
    if (target.is_file() or not target.exists()) and not os.access(folder, os.W_OK | os.X_OK):
        raise InputError(f"Cannot write {target}: {folder} is read-only. Choose another folder.")
    if target.is_file():
        for other in map(Path, inputs):
            if other.exists() and target.samefile(other):
                raise InputError(
                    f"Will not write {target}: it is the input {other}. Choose another name."
                )


def write_atomically(path: str | os.PathLike[str], data: bytes | str) -> None:
    """Put `data` (text as UTF-8) at `path`. On any failure an earlier file stays as it was."""
    check_output(path)
    content = data.encode(errors="backslashreplace") if isinstance(data, str) else data
    if Path(path).exists() and not Path(path).is_file():  # a pipe or a device cannot be replaced
        Path(path).write_bytes(content)
        return
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:40]}.{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        draft.unlink(missing_ok=True)
