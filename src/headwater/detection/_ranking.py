"""Scores turned into ranks, with rounding-proof ties."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from headwater._core.checks import whole_number
from headwater._core.display import COLOURS, axes, html_table
from headwater._core.errors import counted
from headwater._core.jit import inline, kernel
from headwater._core.text import printable
from headwater._core.types import Floats, Ints, Label
from headwater.detection._snapshot import Snapshot
from headwater.network import labels_of

if TYPE_CHECKING:
    import polars as pl

_TOLERANCE = 1e-9
# An error in a logarithm is a relative error in the score, plus the rounding of a long sum.
_LOG_TOLERANCE = 1e-12


@inline
def tie_floor(best: float, logs: bool) -> float:
    """The lowest score that ties with `best`."""
    slack = _TOLERANCE + _LOG_TOLERANCE * abs(best) if logs else _TOLERANCE * abs(best)
    return best - slack if abs(best) < np.inf else best


@kernel
def _group_ties(scores: Floats, ascending: Ints, logs: bool) -> tuple[Ints, Ints]:
    """Each score's rank and the size of its group of tied scores."""
    ranks = np.empty(len(scores), np.int64)
    sizes = np.empty(len(scores), np.int64)
    descending = ascending[::-1]
    first = 0
    while first < len(scores):
        floor = tie_floor(scores[descending[first]], logs)
        stop = first + 1
        while stop < len(scores) and scores[descending[stop]] >= floor:
            stop += 1
        for i in range(first, stop):
            ranks[descending[i]] = first + 1
            sizes[descending[i]] = stop - first
        first = stop
    return ranks, sizes


class Ranking:
    """How likely one method finds each infected node to be the source. A lead, not proof.

    It comes from `locate`. Scores within one part in a billion are tied.

    Attributes
    ----------
    method : str
        The name of the method.
    approximate : bool
        Whether only a comparison group of the infected nodes was scored.

    Examples
    --------
    >>> import headwater as hw
    >>> ranking = hw.locate([("a", "b"), ("b", "c")], method="degree")
    >>> dict(ranking.scores)
    {'b': 2.0, 'a': 1.0, 'c': 1.0}
    """

    def __init__(
        self,
        method: str,
        snapshot: Snapshot,
        values: Floats,
        *,
        logs: bool = False,
        approximate: bool = False,
    ) -> None:
        self.method = method
        self.approximate = approximate
        self._snapshot = snapshot
        self._values = values
        self._logs = logs
        self._ranks, self._tied = _group_ties(values, values.argsort(), logs)

    @cached_property
    def _order(self) -> Ints:
        """Positions from best to worst; tied nodes in label order."""
        return np.argsort(self._ranks, kind="stable")

    @property
    def scores(self) -> Mapping[Label, float]:
        """Each infected node's score, best first."""
        return MappingProxyType(self._scores)

    @cached_property
    def _scores(self) -> dict[Label, float]:
        return dict(zip(self.top(len(self)), self._values[self._order].tolist(), strict=True))

    def rank(self, node: Label) -> int:
        """The rank of a node.

        Parameters
        ----------
        node : node
            A node that was ranked.

        Returns
        -------
        int
            1 + the number of nodes that score strictly higher.

        Examples
        --------
        >>> import headwater as hw
        >>> ranking = hw.locate([("a", "b"), ("b", "c")], method="degree")
        >>> [ranking.rank(node) for node in "abc"]
        [2, 1, 2]
        """
        return int(self._ranks[self._position(node)])

    def ties(self, node: Label) -> int:
        """How many share a node's rank.

        Parameters
        ----------
        node : node
            A node that was ranked.

        Returns
        -------
        int
            The number of other nodes at that rank.

        Examples
        --------
        >>> import headwater as hw
        >>> ranking = hw.locate([("a", "b"), ("b", "c")], method="degree")
        >>> ranking.ties("a"), ranking.ties("b")
        (1, 0)
        """
        return int(self._tied[self._position(node)]) - 1

    def _position(self, node: Label) -> int:
        role = "Node (outside the comparison group, so not scored)" if self.approximate else "Node"
        return self._snapshot.position(node, role)

    def top(self, count: int = 5) -> list[Label]:
        """The most suspected nodes.

        Parameters
        ----------
        count : int, default 5
            The most to give.

        Returns
        -------
        list
            The nodes, best first. Tied ones come in label order.

        Examples
        --------
        >>> import headwater as hw
        >>> ranking = hw.locate([("a", "b"), ("b", "c")], method="degree")
        >>> ranking.top(2)
        ['b', 'a']
        """
        best = self._order[: whole_number("count", count)]
        return labels_of(self._snapshot.network).take(self._snapshot.nodes[best])

    def to_frame(self) -> pl.DataFrame:
        """The ranking as a table.

        Returns
        -------
        polars.DataFrame
            The columns ``node``, ``score``, ``rank`` and ``ties``, best first.

        Examples
        --------
        >>> import headwater as hw
        >>> ranking = hw.locate([("a", "b"), ("b", "c")], method="degree")
        >>> ranking.to_frame().row(0)
        ('b', 2.0, 1, 0)
        """
        import polars as pl

        from headwater._core.frames import label_column

        return pl.DataFrame(
            {
                "node": label_column(self.top(len(self))),
                "score": self._values[self._order],
                "rank": self._ranks[self._order],
                "ties": self._tied[self._order] - 1,
            }
        )

    def plot(self, ax: Any = None, *, top: int = 10) -> Any:
        """Draw the scores of the most suspected nodes.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default a new figure.
        top : int, default 10
            How many nodes to show.

        Returns
        -------
        matplotlib.axes.Axes
            The axes drawn on.

        Examples
        --------
        >>> import headwater as hw
        >>> from matplotlib.figure import Figure
        >>> ranking = hw.locate([("a", "b"), ("b", "c")], method="degree")
        >>> ranking.plot(Figure().subplots()).get_xlabel()
        'degree score'
        """
        ax, best = axes(ax), self.top(top)
        rows, scores = range(len(best)), self._values[self._order[: len(best)]]
        if self._logs:  # a logarithm has no natural zero for a bar to start from
            ax.plot(scores, rows, "o", color=COLOURS[0])
            ax.grid(axis="y", color="0.9")
        else:
            ax.barh(rows, scores, color=COLOURS[0])
        ax.set_yticks(rows, map(printable, best), parse_math=False)
        ax.set_ylim(len(best) - 0.4, -0.6)
        ax.set_xlabel(f"{printable(self.method)} score{' (log)' * self._logs}", parse_math=False)
        return ax

    def _repr_html_(self) -> str:
        rows = ((x, self.scores[x], self.rank(x), self.ties(x)) for x in self.top(len(self)))
        return html_table(self, ("node", "score", "rank", "ties"), rows, len(self))

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        kind = f"{self.method}, approximate" if self.approximate else self.method
        leaders = ", ".join(map(repr, self.top(3)))
        return f"<{type(self).__name__} by {kind} of {counted(len(self), 'node')}: {leaders}>"


class RankArrays(NamedTuple):
    """A ranking by position. `tied` is the size of each node's group of ties, itself included."""

    scores: Floats
    ranks: Ints
    tied: Ints


def arrays_of(ranking: Ranking) -> RankArrays:
    """The arrays behind `ranking`. Never change them."""
    return RankArrays(ranking._values, ranking._ranks, ranking._tied)  # noqa: SLF001


def snapshot_of(ranking: Ranking) -> Snapshot:
    """The snapshot whose positions `ranking` goes by."""
    return ranking._snapshot  # noqa: SLF001
