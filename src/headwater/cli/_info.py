"""``headwater info``: what was read."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from headwater.cli._inputs import Inputs, reads_cascade
from headwater.cli._output import Format, FormatOption, print_csv, print_json, print_table

if TYPE_CHECKING:
    from headwater.io import Record

_EXAMPLES = 5


@reads_cascade
def info(inputs: Inputs, format: FormatOption = Format.table) -> None:
    """Show what was read: the format, the columns, the counts, and what was set aside."""
    loaded = inputs.load()
    loaded.tell_of_faults()
    summary = _summary(loaded)
    if format == Format.json:
        aside = {"set_aside": [kind._asdict() for kind in loaded.set_aside]} if loaded.cases else {}
        print_json(summary | {"notes": loaded.notes} | aside)
    elif format == Format.csv:
        print_csv(list(summary), [list(summary.values())])
    else:
        print_table(["Fact", "Value"], _for_people(loaded, summary))


def _summary(loaded: Record) -> dict[str, Any]:
    from headwater.network import graph_of

    reading, graph = loaded.reading, graph_of(loaded.network)
    sizes = graph.components.sizes
    details = reading.details | (loaded.cases.details if loaded.cases else {})
    summary = {
        "format": reading.format,
        "nodes": graph.n,
        "edges": graph.n_edges,
        "components": len(sizes),
        "largest_component": int(sizes.max()),
        "isolated_nodes": int((sizes == 1).sum()),
        "largest_degree": int(graph.degrees().max()),
        "repeated_edges": reading.repeats,
        "self_loops": reading.loops,
        "directed": reading.directed,
        "weighted": reading.weighted,
    }
    if loaded.cases is not None:
        summary |= {"infected": len(loaded.cases.nodes), "missing": len(loaded.cases.missing)}
    summary |= {name.lower().replace(" ", "_"): text for name, text in details.items()}
    if loaded.cases is not None:
        summary |= {"cases": len(loaded.cases.nodes), "dated": loaded.dated}
        summary |= {x: len(y) for x, y in loaded.cases.evidence.items() if x != "onsets"}
    return summary


def _for_people(loaded: Record, summary: dict[str, Any]) -> list[tuple[str, str]]:
    facts = [fact for fact in loaded.facts if fact[0] != "Folded away"]
    at = [name for name, _ in facts].index("Edges") + 1
    examples = [repr(name) for name, _ in zip(loaded.network, range(_EXAMPLES), strict=False)]

    def lacks(detail: str) -> bool:
        return detail not in loaded.reading.details

    facts[at:at] = [
        ("Components", f"{summary['components']:,}"),
        ("Nodes in the largest", f"{summary['largest_component']:,}"),
        ("Isolated nodes", f"{summary['isolated_nodes']:,}"),
        ("Largest degree", f"{summary['largest_degree']:,}"),
        ("Repeated edges merged", f"{summary['repeated_edges']:,}"),
        ("Self-loops dropped", f"{summary['self_loops']:,}"),
        *[("Directions", "ignored" if summary["directed"] else "none marked")] * lacks("Direction"),
        *[("Weights", "ignored" if summary["weighted"] else "none found")] * lacks("Weight column"),
        ("Names", ", ".join(examples) + ", ..." * (summary["nodes"] > _EXAMPLES)),
    ]
    return facts
