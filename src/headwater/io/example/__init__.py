"""The invented line list of the manual, for those who have only the installed package."""

from __future__ import annotations

from importlib.resources import files

from headwater.io.source._source import Upload


def example_line_list() -> Upload:
    return Upload("linelist.csv", files(__name__).joinpath("linelist.csv").read_bytes())
