"""One simulated investigation: what happened, and what was recorded of it."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

import headwater as hw
from headwater._core.types import Bools, Floats, Ints
from headwater.diffusion import Model
from headwater.network import Graph, Labels, assemble
from headwater.observations import Contacts


@dataclass
class Scene:
    """The first of `cases` is the source. Arrays go by case, or by row of `edges`.

    `parents` holds each case's true infector: -1 for an introduction, -2 for one that is unknown.
    The last `fakes` cases were planted. If `directed`, edges run from their first column.
    """

    nodes: int
    edges: Ints
    cases: Ints
    times: Floats
    parents: Ints
    generation: float
    weights: Floats | None = None
    directed: bool = False
    model: Model | None = None
    wrong_model: bool = False
    onsets: Floats | None = None
    recovered: Bools | None = None
    claims: dict[int, int] = field(default_factory=dict)
    exact: bool = False  # whether times are recorded by a machine
    traced: bool = False
    fakes: int = 0
    cut: int = 0

    @property
    def source(self) -> int:
        return int(self.cases[0])

    def degrees(self) -> Ints:
        return np.bincount(self.edges.ravel(), minlength=self.nodes)

    def is_case(self) -> Bools:
        return np.bincount(self.cases, minlength=self.nodes) > 0

    def neighbours(self, node: int) -> Ints:
        first, second = self.edges.T
        return np.union1d(first[second == node], second[first == node])

    def keep_edges(self, kept: Bools) -> None:
        self.edges = self.edges[kept]
        self.weights = None if self.weights is None else self.weights[kept]

    def add_edges(self, pairs: Ints | list[tuple[int, int]]) -> None:
        pairs = np.array(pairs, int).reshape(-1, 2)
        self.edges = np.concatenate((self.edges, pairs))
        if self.weights is not None:
            self.weights = np.append(self.weights, np.resize(self.weights, len(pairs)))

    def keep_cases(self, kept: Bools) -> None:
        self.cases, self.times, self.parents = (
            self.cases[kept],
            self.times[kept],
            self.parents[kept],
        )

    def off_network(self) -> bool:
        """Whether most real cases have no recorded tie to a case that infected them."""
        real = len(self.cases) - self.fakes
        cases, parents = self.cases[1:real], self.parents[1:real]
        keys = np.sort(self.edges, axis=1) @ (self.nodes, 1)
        wanted = np.minimum(cases, parents) * self.nodes + np.maximum(cases, parents)
        tied = np.isin(wanted, keys) & np.isin(parents, self.cases)
        return bool(real > 4 and tied.mean() < 0.4)

    def observations(self) -> hw.Observations:
        graph = Graph.from_edges(self.nodes, *self.edges.T)
        network, cases = assemble(graph, Labels(list(range(self.nodes)))), self.cases.tolist()
        detailed = self.directed or self.weights is not None
        contacts = Contacts(network, *self.edges.T, directed=self.directed, weights=self.weights)
        onsets = [] if self.onsets is None else zip(cases, self.onsets.tolist(), strict=True)
        return hw.Observations(
            network,
            cases,
            onsets=dict(onsets),
            recovered=None if self.recovered is None else self.cases[self.recovered].tolist(),
            named_infectors=self.claims,
            contacts=contacts if detailed else None,
        )
