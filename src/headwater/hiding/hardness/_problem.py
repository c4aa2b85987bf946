"""A hiding problem as one object."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from headwater._core.errors import InputError
from headwater._core.types import Edge, Label
from headwater.diffusion import Model
from headwater.hiding._plan import Plan
from headwater.hiding.exact._optimal import hide_optimally
from headwater.network import Network

EVADER = "evader"
_MOST_EDGES = 5_000_000


@dataclass(frozen=True, kw_only=True)
class HidingProblem:
    """The arguments of one call of `hide_optimally`, as attributes of the same names.

    Examples
    --------
    >>> import headwater as hw
    >>> problem = hw.hard_instance("edges-closeness", [{1, 2, 3}, {4, 5, 6}], k=2)
    >>> problem.method, problem.source
    ('closeness', 'evader')
    """

    network: Network
    infected: tuple[Label, ...] = field(repr=False)
    source: Label = EVADER
    method: str
    threshold: int
    budget: int
    confederates: int = 0
    supporters: tuple[Label, ...] | None = field(default=None, repr=False)
    addable: tuple[Edge, ...] | None = field(default=None, repr=False)
    removable: tuple[Edge, ...] | None = field(default=None, repr=False)
    model: Model | None = None

    def solve(self, *, work_limit: int | None = None) -> Plan | None:
        """Find the cheapest plan.

        Parameters
        ----------
        work_limit : int, optional
            As for `hide_optimally`.

        Returns
        -------
        Plan or None
            None if there is none.

        Raises
        ------
        UndecidedError
            If the work limit comes before the answer.

        Examples
        --------
        >>> import headwater as hw
        >>> problem = hw.hard_instance("edges-closeness", [{1, 2, 3}, {4, 5, 6}], k=2)
        >>> problem.solve().added
        [('w', 'set1'), ('w', 'set2')]
        """
        return hide_optimally(**vars(self), work_limit=work_limit)


def problem_on(network: Network, **fields: Any) -> HidingProblem:
    """The problem with these `fields`. Everyone is infected unless they say otherwise."""
    return HidingProblem(network=network, **{"infected": network.nodes, **fields})


def network_of(*groups: Iterable[Edge], nodes: Iterable[Label] = ()) -> Network:
    """The network with the edges of all the `groups`."""
    edges = list(itertools.islice(itertools.chain(*groups), _MOST_EDGES + 1))
    if len(edges) > _MOST_EDGES:
        raise InputError(
            f"That construction would have over {_MOST_EDGES:,} edges. "
            "Start from a smaller instance or a smaller k."
        )
    return Network(edges, nodes=nodes)


def named(prefix: str, count: int) -> list[str]:
    """`prefix` followed by 1, 2 and so on."""
    return [f"{prefix}{number}" for number in range(1, count + 1)]


def star(hub: str, others: Iterable[str]) -> list[Edge]:
    return [(hub, other) for other in others]


def path(*nodes: str) -> list[Edge]:
    return list(itertools.pairwise(nodes))
