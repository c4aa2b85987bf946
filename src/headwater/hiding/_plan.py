"""A sequence of edits, and what the seeker sees after each."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from headwater._core.checks import whole_number
from headwater._core.display import COLOURS, axes, html_table
from headwater._core.errors import counted
from headwater._core.text import printable
from headwater._core.types import Edge, Label
from headwater.detection import CENTRALITIES, Detector, Method, Ranking, Snapshot, detector
from headwater.diffusion import Model
from headwater.hiding._moves import Move, Step, confederate_names
from headwater.hiding._states import applied, edited_evidence, rank_state, rankings_along
from headwater.network import Network, labelled, labels_of
from headwater.observations import Observations, Time

if TYPE_CHECKING:
    import polars as pl


class Plan:
    """The edits with which a source hides, and what the seeker then sees.

    It comes from `hide` or `hide_optimally`. Your own network and observations are unchanged.

    Attributes
    ----------
    strategy : str
        The name of the strategy.
    source : node
        The node that hides.
    confederates : tuple of nodes
        The planted nodes, in order.

    Examples
    --------
    >>> import headwater as hw
    >>> plan = hw.hide([(1, 2), (1, 3), (1, 4), (3, 4)], None, 1, "remove-max-degree", 2)
    >>> plan
    <Plan remove-max-degree for 1: 2 edges removed>
    >>> [hw.locate(plan.after(k).observations, method="degree").ties(1) for k in range(3)]
    [0, 1, 3]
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
        """The plan cut short, for replaying it.

        Parameters
        ----------
        steps : int
            How many steps to keep. 0 gives the state before hiding.

        Returns
        -------
        Plan
            The first `steps` steps.

        Examples
        --------
        >>> import headwater as hw
        >>> plan = hw.hide([(1, 2), (1, 3), (3, 4)], None, 1, "remove-max-degree", 2)
        >>> plan.after(1).removed
        [(1, 3)]
        """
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
    def observations(self) -> Observations:
        """All the evidence that the seeker has afterwards. Pass it to `locate`."""
        return edited_evidence(self._start, self.network, self._moves)

    @property
    def onsets(self) -> Mapping[Label, Time]:
        """The onsets that the seeker has afterwards, a false one included."""
        return self.observations.onsets

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """Each step, in order."""
        labels, names = labels_of(self.network), iter(self.confederates)
        return tuple(
            Step(
                added=tuple(labelled(labels, move.added)),
                removed=tuple(labelled(labels, move.removed)),
                planted=tuple(itertools.islice(names, move.planted)),
                note=move.note,
                onsets={labels[node]: time for node, time in move.onsets},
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
        """The number of edges added or removed, and of onsets changed or withheld."""
        return sum(move.cost for move in self._moves)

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
        """The edits as a table.

        Returns
        -------
        polars.DataFrame
            The columns ``step``, ``action``, ``node`` and ``other``, in order. An action is
            ``plant``, ``add``, ``remove``, ``redate`` or ``withhold``. A plan that alters an
            onset also has the column ``onset``.

        Examples
        --------
        >>> import headwater as hw
        >>> plan = hw.hide([(1, 2), (1, 3), (3, 4)], None, 1, "remove-max-degree", 2)
        >>> plan.to_frame().rows()
        [(1, 'remove', 1, 3), (2, 'remove', 1, 2)]
        """
        import polars as pl

        from headwater._core.frames import label_column

        rows: list[tuple[int, str, Label, Label | None]] = []
        onsets: dict[int, Time | None] = {}
        for number, step in enumerate(self.steps, 1):
            rows += [(number, "plant", node, None) for node in step.planted]
            rows += [(number, "add", *edge) for edge in step.added]
            rows += [(number, "remove", *edge) for edge in step.removed]
            for node, time in step.onsets.items():
                onsets[len(rows)] = time
                rows.append((number, "withhold" if time is None else "redate", node, None))
        dated = {"onset": pl.Series(list(map(onsets.get, range(len(rows)))), strict=False)}
        return pl.DataFrame(
            {
                "step": pl.Series([row[0] for row in rows], dtype=pl.Int64),
                "action": pl.Series([row[1] for row in rows], dtype=pl.String),
                "node": label_column([row[2] for row in rows]),
                "other": label_column([row[3] for row in rows]),
                **(dated if onsets else {}),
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
        """Draw the source's rank against the steps.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default a new figure.
        methods : iterable of str or callable, optional
            The detectors, a line each. By default the five centralities.
        model : diffusion model, optional
            For the methods that need one.
        seed : int, default 0
            For the methods that draw random numbers.

        Returns
        -------
        matplotlib.axes.Axes
            The axes drawn on.

        Examples
        --------
        >>> from matplotlib.figure import Figure
        >>> import headwater as hw
        >>> plan = hw.hide([(1, 2), (1, 3), (3, 4)], None, 1, "remove-max-degree", 2)
        >>> plan.plot(Figure().subplots(), methods=["degree"]).get_ylabel()
        'rank of 1'
        """
        from matplotlib.ticker import MaxNLocator

        detectors = list(map(detector, [methods] if isinstance(methods, str) else methods))

        def rank_after(step: int) -> list[Ranking]:
            state = state_of(self.after(step))
            rank = rank_state if step else Detector.rank
            return [rank(each, state, model, seed) for each in detectors]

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
            (sum(len(move.onsets) for move in self._moves), "onset", "altered"),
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
