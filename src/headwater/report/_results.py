"""Rankings of one spread, arranged for the sentences, tables and figures that show them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from functools import cached_property

import numpy as np

from headwater._core.checks import probability, whole_number
from headwater._core.errors import InputError, counted
from headwater._core.types import Label
from headwater.detection import Cluster, Ranking, TimeEstimate, Verdict, credible_count, snapshot_of
from headwater.observations import Time
from headwater.report._codes import codes_for
from headwater.report._wording import LEVEL

# Nobody is called the probable source, infector or introduction unless that is likelier than not.
PROBABLE = 0.5 + 1e-9


class Results:
    """What every view reads. Nodes go by their labels, and `name` gives what may be shown of one.

    `lead` is the verdict if there is one, else the first ranking. Clusters count from 1. `unseen`
    holds the nodes that it ranks though they are no recorded case.
    """

    def __init__(
        self, rankings: Sequence[Ranking], level: float = LEVEL, codes: bool = False
    ) -> None:
        self.rankings = list(rankings)
        self.level = probability("level", level)
        self.verdict = next((each for each in rankings if isinstance(each, Verdict)), None)
        self.lead: Ranking = rankings[0] if self.verdict is None else self.verdict
        self.snapshot = snapshot_of(self.lead)
        self.seen = self.snapshot.seen
        self.onsets: Mapping[Label, Time] = self.seen.onsets
        self.unseen = frozenset(self.snapshot.labels).difference(self.seen.infected)
        self.codes = codes_for(self.snapshot) if codes else None

    def name(self, node: Label) -> Label:
        return node if self.codes is None else self.codes[node]

    def called(self, node: Label) -> str:
        """A case's name for a sentence, where a bare number would read as a count."""
        name = str(self.name(node))
        return f"case {name}" if name.isdecimal() else name

    def named(self, nodes: Iterable[Label]) -> list[Label]:
        return [*map(self.name, nodes)]

    def listed(self, nodes: Iterable[Label]) -> list[Label]:
        """`nodes`, given in label order, in an order that says nothing of coded names."""
        return list(nodes) if self.codes is None else sorted(nodes, key=self.codes.__getitem__)

    def best_first(self, scores: Mapping[Label, float]) -> list[Label]:
        """The keys of `scores`, which come best first, with ties in the order of `listed`."""
        if self.codes is None:
            return list(scores)
        return sorted(self.listed(scores), key=lambda node: -round(scores[node], 12))

    def ranked(self, ranking: Ranking) -> list[Label]:
        nodes = list(ranking.scores)
        return nodes if self.codes is None else sorted(self.listed(nodes), key=ranking.rank)

    def shortlist(self, top: int, from_each: int = 1) -> list[Label]:
        """The lead's `top` nodes, then the best of any other method that it left out."""
        ranked = self.ranked(self.lead)
        extra = {
            node
            for other in self.rankings
            for node in other.top(from_each)
            if other is not self.lead and other.rank(node) + other.ties(node) <= top
        }
        return ranked[:top] + [node for node in ranked[top:] if node in extra]

    @cached_property
    def clusters(self) -> list[Cluster]:
        every = () if self.verdict is None else self.verdict.clusters
        found = [each for each in every if not self.unseen.issuperset(each.nodes)]
        if (codes := self.codes) is not None:
            found.sort(key=lambda each: (-len(each), min(codes[node] for node in each.nodes)))
        return found

    @property
    def infers_links(self) -> bool:
        """Whether the verdict says who infected whom. From a few watched nodes it cannot."""
        return (
            self.verdict is not None
            and not self.unseen
            and "unseen_source" not in self.verdict.parameters
        )

    @cached_property
    def cluster_of(self) -> dict[Label, int]:
        return {x: number for number, each in enumerate(self.clusters, 1) for x in each.nodes}

    @cached_property
    def n_chains(self) -> int:
        """The number of clusters that have more than one case."""
        return sum(len(each) > 1 for each in self.clusters)

    def cluster(self, number: int) -> Cluster:
        if whole_number("cluster", number, 1) > len(self.clusters):
            reason = "" if self.verdict else " Only the robust method finds clusters."
            raise InputError(
                f"There is no cluster {number}: the cases form "
                f"{counted(len(self.clusters), 'cluster')}.{reason}"
            )
        return self.clusters[number - 1]

    def members(self, cluster: int | None) -> list[Label]:
        """The cases of one cluster, or all."""
        return self.listed(self.seen.infected if cluster is None else self.cluster(cluster).nodes)

    def suspects(self, cluster: int | None = None) -> list[Label]:
        """Those who hold the first case with probability `level`; with no verdict, nobody."""
        among = self.verdict if cluster is None else self.cluster(cluster)
        if among is None:
            return []
        return self.best_first(among.scores)[: len(among.suspects(self.level))]

    def honest_suspects(self) -> list[Label]:
        """Those that `suspects` would give if the source were known not to hide."""
        chances = {} if self.verdict is None else self.verdict.if_honest
        count = credible_count(np.array([*chances.values()]), self.level) if chances else 0
        return self.best_first(chances)[:count]

    def probable(self, cluster: int | None = None) -> list[Label]:
        """The case that was probably first, if there is one."""
        among = self.verdict if cluster is None else self.cluster(cluster)
        return [] if among is None else [x for x, p in among.scores.items() if p >= PROBABLE]

    def first_of(self, cluster: int) -> tuple[Label, float]:
        """The likeliest first case of a cluster, and its probability."""
        scores = self.cluster(cluster).scores
        node = self.best_first(scores)[0]
        return node, scores[node]

    def infectors(self, case: Label) -> list[tuple[Label | None, float]]:
        """Who may have infected `case`, likeliest first. None is someone not recorded."""
        chances = {} if self.verdict is None else self.verdict.infectors.get(case, {})
        found = [(node, chance) for node, chance in chances.items() if chance > 0]
        if (codes := self.codes) is not None:
            found.sort(key=lambda pair: (-round(pair[1], 12), codes.get(pair[0], "~")))
        return found

    @cached_property
    def n_beginnings(self) -> int:
        """The expected number of introductions, rounded."""
        chances = {} if self.verdict is None else self.verdict.introductions
        return max(round(sum(chances.values())), 1)

    @cached_property
    def introductions(self) -> list[Label]:
        """The cases that probably brought the spread in, likeliest first."""
        chances = {} if self.verdict is None else self.verdict.introductions
        return [node for node in self.best_first(chances) if chances[node] >= PROBABLE]

    @property
    def times(self) -> Mapping[Label, TimeEstimate]:
        return {} if self.verdict is None else self.verdict.times

    @property
    def times_infections(self) -> bool:
        """Whether `times` are infections. With no known delay they are on the scale of onsets."""
        return self.verdict is not None and bool(self.verdict.parameters.get("delay"))

    @property
    def weighs_hiding(self) -> bool:
        """Whether there is an answer for a source that hides, beside that for an honest one."""
        return self.verdict is not None and self.verdict.if_honest != self.verdict.if_hiding

    def number(self, time: Time) -> float:
        return self.snapshot.clock.number(time)

    def span(self, nodes: Iterable[Label]) -> tuple[Time, Time] | None:
        """The first and last onset among `nodes`."""
        dates = [self.onsets[node] for node in nodes if node in self.onsets]
        return (min(dates, key=self.number), max(dates, key=self.number)) if dates else None

    @cached_property
    def _decimals(self) -> int:
        """Enough to tell apart a hundred times across the whole outbreak."""
        first, last = map(self.number, self.span(self.onsets) or (0, 0))
        return max(0, 2 - math.floor(math.log10(last - first))) if last > first else 2

    def when(self, time: Time | None) -> str:
        if time is None:
            return ""
        if isinstance(time, datetime):
            return time.replace(tzinfo=None).isoformat(" ", "minutes")
        if isinstance(time, date):
            return time.isoformat()
        return f"{round(time, self._decimals) + 0.0:.15g}"

    def period(self, ends: tuple[Time, Time] | None) -> str:
        return " to ".join(dict.fromkeys(map(self.when, ends or ())))
