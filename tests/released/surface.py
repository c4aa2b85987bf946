"""What a user of version 0.1 can rely on, as plain data.

``surface.json`` is what these functions gave under that version. Never regenerate it: a later
release adds a file of its own.
"""

import csv
import inspect
import io
import json
import math
from pathlib import Path

import networkx as nx

import headwater as hw

CLUB = [(f"n{a}", f"n{b}") for a, b in nx.karate_club_graph().edges]
MODEL = {"p": 0.3, "rounds": 3}
# The numbers of robust and monte-carlo may improve.
EXACT = "degree closeness betweenness eigenvector rumor random-walk jordan netsleuth dmp".split()  # noqa: SIM905
STUDY = {
    "networks": 2,
    "evaders": 2,
    "nodes": 80,
    "methods": ["centralities", "random-walk"],
    "strategies": ["remove", "add-random", {"strategy": "plant", "budget": 4, "every": 2}],
}


def plain(value):
    """`value` as JSON would give it back."""
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    if hasattr(value, "iter_rows"):
        return plain(value.to_dict(as_series=False))
    if hasattr(value, "items"):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, set | frozenset):
        return sorted(map(plain, value))
    return [plain(item) for item in value] if isinstance(value, list | tuple) else value


def results(folder):
    """One of each kind of object that the functions return."""
    model = hw.SI(**MODEL)
    cascade = hw.simulate(CLUB, "n0", model, seed=1)
    plan = hw.hide(CLUB, cascade.infected, "n0", "plant-hub", 2)
    return {
        "Network": hw.Network(CLUB),
        "SI": model,
        "SIR": hw.SIR(),
        "Threshold": hw.Threshold(),
        "Cascade": cascade,
        "Ranking": hw.locate(CLUB, cascade.infected, "degree"),
        "Verdict": hw.locate([(1, 2), (2, 3), (3, 4)], [1, 2, 3]),
        "Plan": plan,
        "Step": plan.steps[0],
        "UndecidedError": hw.UndecidedError("unknown"),
        "hard_instance()": hw.hard_instance("edges-closeness", [{1, 2, 3}, {4, 5, 6}], k=2),
        "run_study()": hw.run_study(STUDY, folder / "study", workers=1),
    }


def attributes(objects):
    found = {kind: [x for x in dir(one) if x[0] != "_"] for kind, one in objects.items()}
    lists = {"METHODS": list(hw.METHODS), "STRATEGIES": list(hw.STRATEGIES)}
    return found | lists | {"headwater": sorted(hw.__all__)}


def signatures(objects):
    """Each function's and method's parameters, as (name, kind, default)."""
    made_by_functions = ("Cascade", "Ranking", "Verdict", "Plan", "InputError")
    functions = {name: getattr(hw, name) for name in hw.__all__ if name not in made_by_functions}
    for kind, one in objects.items():
        members = inspect.getmembers(type(one), inspect.isfunction)
        functions |= {f"{kind}.{name}": member for name, member in members if name[0] != "_"}
    return {
        name: [
            [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
            for p in inspect.signature(function).parameters.values()
        ]
        for name, function in functions.items()
        if callable(function)
    }


def flags(command, name="headwater"):
    """The flags of a Click `command` and of those under it."""
    options = (p for p in command.params if p.param_type_name == "option")
    found = {name: sorted(flag for p in options for flag in (*p.opts, *p.secondary_opts))}
    for word, inner in getattr(command, "commands", {}).items():
        found |= flags(inner, f"{name} {word}")
    return found


def program(objects, folder):
    """A user's program, and what it computes."""
    cascade, study = objects["Cascade"], objects["run_study()"]
    network, infected, model = cascade.network, cascade.infected, cascade.model
    found = {"cascade": cascade.to_frame(), "summary": study.summary.head(40)}
    found["mean ranks"] = study.summary["mean_rank"].to_list()
    found["exchange rates"] = study.exchange_rates().head(5)
    found["raw ranks"] = study.ranks().head(5).collect()
    for kind in ("ba", "er", "ws", "islands", "configuration"):
        found[f"generate {kind}"] = list(hw.generate(kind, 60, seed=2).edges)[-8:]
    for other in (hw.SIR(p=0.4), hw.Threshold()):
        found[f"simulate {type(other).__name__}"] = hw.simulate(CLUB, "n0", other, seed=3).parents
    for method in EXACT:
        found[f"locate {method}"] = hw.locate(network, infected, method, model=model).to_frame()
    for strategy in hw.STRATEGIES:
        plan = hw.hide(network, infected, "n0", strategy, 2, seed=4, links=2, method="closeness")
        found[f"hide {strategy}"] = plan.to_frame()
    best = hw.hide_optimally(network, infected, "n0", "degree", 2, confederates=20)
    found["hide_optimally"] = best.cost
    found["hard_instance"] = objects["hard_instance()"].solve().added
    hw.write_network(network.edited(remove=[("n0", "n1")], nodes=["alone"]), folder / "n.csv")
    hw.write_infected(infected, folder / "i.csv")
    read = hw.read_network(folder / "n.csv")
    found["read"] = [read.n_nodes, read.n_edges, sorted(hw.read_infected(folder / "i.csv", read))]
    return plain(found)


def _keys(value, path=""):
    """The paths to all keys of JSON data."""
    if isinstance(value, list):
        return {key for item in value for key in _keys(item, path)}
    if not isinstance(value, dict):
        return set()
    return {k for key, item in value.items() for k in (path + key, *_keys(item, f"{path}{key}."))}


def outputs(run, objects, folder: Path):
    """The CSV columns and JSON keys of the commands. ``run(*words)`` gives what one prints."""
    network, cases = folder / "club.csv", folder / "cases.csv"
    hw.write_network(CLUB, network)
    hw.write_infected(objects["Cascade"].infected, cases)
    hide = ("hide", network, cases, "--source", "n0", "-m", "degree")
    small = ("--set", "nodes=60", "--set", "network=ba", "--set", "methods=degree,robust")
    small += ("--set", "strategies=[]", "--set", "evaders=1", "--networks", 1, "--workers", 1)
    commands = {
        "info": ("info", network, cases),
        "locate": ("locate", network, cases, "-m", "robust,degree", "--p", 0.3, "--rounds", 3),
        "hide": hide,
        "hide --optimal": (*hide, "--optimal", "--threshold", 1, "--confederates", 20),
        "simulate": ("simulate", network, "--source", "n0", "--seed", 1),
        "study list": ("study", "list"),
        "study run": ("study", "run", "keep-connected", "--out", folder / "run", *small),
    }
    columns = {"generate": run("generate", "ba", "--nodes", 20).splitlines()[0].split(",")}
    keys = {}
    for name, words in commands.items():
        columns[name] = next(csv.reader(io.StringIO(run(*words, "--format", "csv"))))
        keys[name] = sorted(_keys(json.loads(run(*words, "--format", "json"))))
    studies = [row["study"] for row in json.loads(run("study", "list", "--format", "json"))]
    keys["manifest.json"] = sorted(_keys(objects["run_study()"].manifest))
    columns["Verdict.to_frame"] = objects["Verdict"].to_frame().columns
    return {"columns": columns, "keys": keys | {"built-in studies": studies}}
