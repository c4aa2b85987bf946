"""A study that takes a few milliseconds a network."""

SMALL = {
    "name": "small",
    "networks": 3,
    "evaders": 3,
    "network": ["ba", "ws"],
    "nodes": 120,
    "methods": ["degree", "closeness"],
    "strategies": [
        {"strategy": "remove-random", "budget": 2},
        {"strategy": "plant-random-clique", "budget": 5, "every": 3, "links": [1, 3]},
    ],
}


def contents(folder):
    """The summary and every shard, by name."""
    files = [folder / "summary.csv", *(folder / "shards").iterdir()]
    return {path.name: path.read_bytes() for path in files}


def shards(folder):
    return sorted((folder / "shards").glob("*.parquet"))


def units_run(study):
    return [run["units"] for run in study.manifest["runs"]]
