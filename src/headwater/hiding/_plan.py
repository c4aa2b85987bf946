"""A sequence of edits, and what the seeker sees after each."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from headwater._core.checks import whole_number
from headwater._core.display import COLOURS, axes, html_table
from headwater._core.errors import counted
from headwater._core.text import printable
from headwater._core.types import Edge, Label
from headwater.detection import CENTRALITIES, Method, Ranking, Snapshot, detector
from headwater.diffusion import Model
from headwater.hiding._moves import Move, Step, applied, confederate_names, rankings_along
from headwater.network import Network, labelled, labels_of

if TYPE_CHECKING:
    import polars as pl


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
        return applied(self._start, self._moves, self.confederates)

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

        def rank_after(step: int) -> list[Ranking]:
            state = state_of(self.after(step))
            return [each.rank(state, model, seed) for each in detectors]

        found = rankings_along(self.strategy, self._moves, 1 + len(self) // 60, rank_after)
        ranks = zip(
            *([one.rank(self.source) for one in row] for row in found.values()), strict=True
        )
        ax, styles = axes(ax), zip(itertools.cycle(COLOURS), itertools.cycle("os^Dv"))
        lines = [
            ax.plot(list(found), column, color=colour, marker=marker, markersize=4)[0]
            for column, (colour, marker) in zip(ranks, styles, strict=False)
        ]
        names = [printable(each.name) for each in detectors]
        for text in ax.legend(lines, names, frameon=False).get_texts():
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


def state_of(plan: Plan) -> Snapshot:
    """What the seeker sees after `plan`."""
    return plan._snapshot  # noqa: SLF001


def start_of(plan: Plan) -> Snapshot:
    """What the seeker sees before `plan`."""
    return plan._start  # noqa: SLF001


def moves_of(plan: Plan) -> tuple[Move, ...]:
    """The steps of `plan` in node numbers."""
    return plan._moves  # noqa: SLF001
