"""A sequence of edits, and what the seeker sees after each."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from headwater._core.checks import whole_number
from headwater._core.display import COLOURS, axes, html_table
from headwater._core.errors import counted
from headwater._core.text import printable
from headwater._core.types import Edge, Ints, Label
from headwater.detection import CENTRALITIES, Method, Snapshot, detector
from headwater.diffusion import Model
from headwater.hiding._trace import trace
from headwater.network import NO_EDGES, Network, assemble, labelled, labels_of

if TYPE_CHECKING:
    import polars as pl


@dataclass(frozen=True)
class Step:
    """One step of a plan: confederates `planted`, then edges `added` and `removed`.

    `note` says why a step did less than it was asked to.
    """

    added: Sequence[Edge] = field(default=(), kw_only=True)
    removed: Sequence[Edge] = field(default=(), kw_only=True)
    planted: Sequence[Label] = field(default=(), kw_only=True)
    note: str = field(default="", kw_only=True)


class Move(NamedTuple):
    """A Step in node numbers (k x 2 arrays). Confederates take the numbers after the network's."""

    added: Ints = NO_EDGES
    removed: Ints = NO_EDGES
    planted: int = 0
    note: str = ""


class Plan:
    """The edits with which `source` hides. `network` and `infected` are what the seeker then sees.

    ``plan.after(k)`` is the plan cut short after `k` steps, for replaying it.
    """

    def __init__(
        self,
        strategy: str,
        start: Snapshot,
        source: Label,
        moves: Sequence[Move],
        names: Sequence[Label] | None = None,
    ) -> None:
        self.strategy = strategy
        self.source = source
        self._start = start
        self._moves = tuple(moves)
        planted = sum(move.planted for move in moves)
        fresh = confederate_names(start.network) if names is None else names
        self.confederates: tuple[Label, ...] = tuple(itertools.islice(fresh, planted))

    def after(self, steps: int) -> Plan:
        """The plan of the first `steps` steps; 0 gives the state before hiding."""
        moves = self._moves[: whole_number("steps", steps, 0, len(self))]
        return Plan(self.strategy, self._start, self.source, moves, self.confederates)

    @cached_property
    def _snapshot(self) -> Snapshot:
        start, new = self._start, len(self.confederates)
        parts = [part for move in self._moves for part in (move.added, move.removed) if len(part)]
        if not new and not parts:
            return start
        edges = np.concatenate(parts) if parts else NO_EDGES
        labels = labels_of(start.network).extended(self.confederates)
        network = assemble(start.graph.toggled(edges, new), labels)
        planted = np.arange(start.graph.n, network.n_nodes, dtype=np.int32)
        return Snapshot(network, np.concatenate((start.nodes, planted)))

    @property
    def network(self) -> Network:
        """The edited network."""
        return self._snapshot.network

    @property
    def infected(self) -> tuple[Label, ...]:
        """The infected nodes, confederates among them."""
        return tuple(self._snapshot.labels)

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        labels, names = labels_of(self.network), iter(self.confederates)
        return tuple(
            Step(
                added=tuple(labelled(labels, move.added)),
                removed=tuple(labelled(labels, move.removed)),
                planted=tuple(itertools.islice(names, move.planted)),
                note=move.note,
            )
            for move in self._moves
        )

    @property
    def added(self) -> list[Edge]:
        """The edges added, in order."""
        return [edge for step in self.steps for edge in step.added]

    @property
    def removed(self) -> list[Edge]:
        """The edges removed, in order."""
        return [edge for step in self.steps for edge in step.removed]

    @property
    def cost(self) -> int:
        """The number of edges added or removed."""
        return sum(len(move.added) + len(move.removed) for move in self._moves)

    @property
    def notes(self) -> list[str]:
        """Which steps did less than they were asked to, and why."""
        found = []
        numbered = enumerate(self._moves, 1)
        for text, group in itertools.groupby(numbered, key=lambda pair: pair[1].note):
            first, *rest = (number for number, _ in group)
            if text:
                found.append(
                    f"Steps {first}-{rest[-1]}: {text}" if rest else f"Step {first}: {text}"
                )
        return found

    def to_frame(self) -> pl.DataFrame:
        """A Polars table of the edits in order, with the columns step, action, node and other."""
        import polars as pl

        from headwater._core.frames import label_column

        rows: list[tuple[int, str, Label, Label | None]] = []
        for number, step in enumerate(self.steps, 1):
            rows += [(number, "plant", node, None) for node in step.planted]
            rows += [(number, "add", *edge) for edge in step.added]
            rows += [(number, "remove", *edge) for edge in step.removed]
        return pl.DataFrame(
            {
                "step": pl.Series([row[0] for row in rows], dtype=pl.Int64),
                "action": pl.Series([row[1] for row in rows], dtype=pl.String),
                "node": label_column([row[2] for row in rows]),
                "other": label_column([row[3] for row in rows]),
            }
        )

    def plot(
        self,
        ax: Any = None,
        *,
        methods: Iterable[Method] = CENTRALITIES,
        model: Model | None = None,
        seed: int = 0,
    ) -> Any:
        """Draw the source's rank under `methods` against the steps, and return the axes."""
        from matplotlib.ticker import MaxNLocator

        detectors = list(map(detector, [methods] if isinstance(methods, str) else methods))
        traced, ax = trace(self, detectors, model, seed, every=1 + len(self) // 60), axes(ax)
        lines = [
            ax.plot(traced.steps, ranks, color=colour, marker=marker, markersize=4)[0]
            for ranks, colour, marker in zip(
                traced.ranks().values(), itertools.cycle(COLOURS), itertools.cycle("os^Dv")
            )
        ]
        for text in ax.legend(lines, map(printable, traced.ranks()), frameon=False).get_texts():
            text.set_parse_math(False)
        for axis in (ax.xaxis, ax.yaxis):
            axis.set_major_locator(MaxNLocator(integer=True))
        ax.set_xlabel(f"steps of {printable(self.strategy)}", parse_math=False)
        ax.set_ylabel(f"rank of {printable(self.source)}", parse_math=False)
        return ax

    def _repr_html_(self) -> str:
        edits = self.to_frame()
        return html_table(self, edits.columns, edits.iter_rows(), len(edits))

    def __len__(self) -> int:
        return len(self._moves)

    def __bool__(self) -> bool:
        """Even a plan of no steps is a plan, unlike the None that stands for there being none."""
        return True

    def __repr__(self) -> str:
        parts = [
            (len(self.confederates), "confederate", "planted"),
            (sum(len(move.added) for move in self._moves), "edge", "added"),
            (sum(len(move.removed) for move in self._moves), "edge", "removed"),
        ]
        done = ", ".join(f"{counted(n, noun)} {verb}" for n, noun, verb in parts if n)
        return f"<Plan {self.strategy} for {self.source!r}: {done or 'no change'}>"


def confederate_names(network: Network) -> Iterator[str]:
    """``confederate-1``, ``confederate-2`` and so on, skipping labels that `network` has."""
    names = (f"confederate-{number}" for number in itertools.count(1))
    return (name for name in names if name not in network)
