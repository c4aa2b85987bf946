"""An argument of the command line that is either a file or a list of names."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass
from pathlib import Path

from headwater._core.errors import InputError, did_you_mean
from headwater.io.tables._names import clean_name
from headwater.network import Network

_FILE_NAME = re.compile(r"[/\\]|\.(csv|tsv|txt|xlsx?|parquet|json|gz|zip|dat|list)$", re.IGNORECASE)


@dataclass(frozen=True)
class Typed:
    """The name of a file, ``-`` for standard input, or names such as ``Ana,Bo``."""

    text: str

    @property
    def exists(self) -> bool:
        # Path's own methods raise on an unknown user and on a long list of names.
        return self.text == "-" or os.path.exists(os.path.expanduser(self.text))  # noqa: PTH110, PTH111

    def is_file(self, network: Network) -> bool:
        text, name = self.text, clean_name(self.text)
        if text == "-":
            return True
        if name in network and not Path(text[:200]).is_file():
            return False  # even if a folder happens to have a node's name
        if self.exists:
            return True
        if not name or any(part.strip() in network for part in name.split(",")):
            return False
        if _FILE_NAME.search(name):
            return True
        if "," not in name:
            raise InputError(
                f"{name!r} is neither a file nor a node of the network"
                f"{did_you_mean(name, network)}. Check the spelling."
            )
        return False
