"""What the results say, in plain words, for the terminal, the page and the app alike."""

from __future__ import annotations

from collections.abc import Mapping

from headwater._core.errors import counted
from headwater._core.text import printable
from headwater._core.types import Edge, Label
from headwater.detection import Ranking
from headwater.report._results import PROBABLE, Results
from headwater.report._wording import MOST_NAMED, names, percent

NOT_RECORDED = "someone not recorded"
_MOST_QUOTED = 4


def summary(results: Results) -> list[str]:
    """The paragraphs that an analyst reads first. Those with nothing to say are left out."""
    parts = (extent, source, hiding, introductions, contradicted)
    return [" ".join(said) for part in parts if (said := part(results))]


def extent(results: Results) -> list[str]:
    """How many cases, over what time, in how many clusters."""
    if results.verdict is None and not results.onsets:
        return []
    said = [f"{_cases(results, list(results.seen.infected))}."]
    if not results.infers_links:
        return said
    chains, alone = results.n_chains, len(results.clusters) - results.n_chains
    formed = "one cluster" if chains == 1 else counted(chains, "separate cluster")
    if chains and not alone:
        said.append(f"They form {formed}.")
    elif chains:
        linked = sum(map(len, results.clusters[:chains]))
        said.append(
            f"{linked:,} of the cases form {formed}, and "
            f"{alone:,} {'is' if alone == 1 else 'are'} not clearly linked to any other."
        )
    elif alone > 1:
        said.append("None is clearly linked to another.")
    return said


def _cases(results: Results, nodes: list[Label]) -> str:
    dated, text = sum(node in results.onsets for node in nodes), counted(len(nodes), "case")
    if not dated:
        return text
    share = "" if dated == len(nodes) else f"{dated:,} of them "
    return f"{text}, {share}dated {results.period(results.span(nodes))}"


def source(results: Results) -> list[str]:
    """Who is suspected of being first of all and how surely, then how far other methods agree."""
    return likeliest(results) + agreement(results)


def likeliest(results: Results) -> list[str]:
    lead = results.lead
    if results.verdict is None:
        first = _leaders(results, lead)
        verb = "tie for" if len(first) > 1 else "ranks"
        return [f"By {lead.method}, {names([*map(results.called, first)])} {verb} first."]
    role = "source" if results.n_beginnings == 1 else "first case of all"
    said = _likeliest(results, lead.scores, results.suspects(), role)
    if results.unseen:
        chance = percent(sum(lead.scores[node] for node in results.unseen))
        said.append(f"The probability that it was never recorded as a case is {chance}.")
    return said


def agreement(results: Results) -> list[str]:
    """What the dates alone and the other methods say of a leader who stands out."""
    lead = results.lead
    first, *tied = _leaders(results, lead)
    if tied or (results.verdict is not None and lead.scores[first] < PROBABLE):
        return []
    said = [] if results.verdict is None else _by_date(results, first)
    if others := [ranking for ranking in results.rankings if ranking is not lead]:
        # A method that scores everyone alike backs nobody.
        tops = [_leaders(results, other) for other in others]
        agreeing = sum(first in top for top in tops if len(top) < max(len(lead), 2))
        said.append(
            f"{agreeing} of {counted(len(others), 'other method')} "
            f"{'ranks' if agreeing == 1 else 'rank'} {results.called(first)} first."
        )
    return said


def _by_date(results: Results, leader: Label) -> list[str]:
    if (span := results.span(results.onsets)) is None:
        return []
    start, own = results.number(span[0]), results.onsets.get(leader)
    earliest = results.listed(x for x, t in results.onsets.items() if results.number(t) == start)
    date, who = results.when(span[0]), names([*map(results.called, earliest)], _MOST_QUOTED)
    if leader in earliest:
        return [f"The earliest date, {date}, is also that of {who}."]
    other = "has no date" if own is None else f"is dated {results.when(own)}"
    return [f"The earliest date, {date}, is that of {who}; {results.called(leader)} {other}."]


def _leaders(results: Results, ranking: Ranking) -> list[Label]:
    return results.listed(ranking.top(1 + ranking.ties(ranking.top(1)[0])))


def _likeliest(
    results: Results, scores: Mapping[Label, float], suspects: list[Label], role: str
) -> list[str]:
    """A leader is named alone only if probable, and the suspects only if all can be named."""
    leader = next(iter(scores))
    chance, sure = percent(scores[leader]), f"With {results.level * 100:g}% probability"
    if singled_out := scores[leader] >= PROBABLE:
        said = [f"The most likely {role} is {results.called(leader)} ({chance})."]
    else:
        said = [f"The data do not single anybody out as the {role}: the likeliest has {chance}."]
    if len(suspects) > MOST_NAMED:
        said.append(
            f"{sure} it is one of {len(suspects):,} {'nodes' if results.unseen else 'cases'}."
        )
    elif len(suspects) > singled_out:
        said.append(f"{sure} it is one of these {len(suspects)}: {names(results.named(suspects))}.")
    return said


def of_cluster(results: Results, number: int) -> list[str]:
    """One cluster's size and dates, and where it began."""
    cluster = results.cluster(number)
    said = [f"Cluster {number} has {_cases(results, list(cluster.nodes))}."]
    if len(cluster) == 1:
        return [*said, f"No other case is clearly linked to {results.called(cluster.nodes[0])}."]
    return said + _likeliest(results, cluster.scores, results.suspects(number), "first case")


def beginning(results: Results, number: int) -> str:
    """Where a cluster began, in a few words for a table."""
    node, chance = results.first_of(number)
    if chance >= PROBABLE:
        return f"{results.name(node)} ({percent(chance)})"
    return f"unclear (at most {percent(chance)} each)"


def introductions(results: Results) -> list[str]:
    """Who probably brought the spread in, where there may be more than the one source."""
    if results.verdict is None or not results.infers_links:
        return []
    chances, probable = results.verdict.introductions, results.introductions
    expected = results.n_beginnings
    if expected <= 1:
        return []
    often = "twice" if expected == 2 else f"{expected:,} times"
    said = [f"It probably came in from outside about {often}."]
    if results.n_chains > 2 * expected:
        said.append("So most clusters are joined to another by a link that nobody recorded.")
    if not probable:
        return [*said, "The data do not say through which cases."]
    quoted = [f"{results.called(x)} ({percent(chances[x])})" for x in probable]
    verb = "is probably an introduction" if len(probable) == 1 else "are probably introductions"
    return [*said, f"{counted(len(probable), 'case')} {verb}: {names(quoted, _MOST_QUOTED + 1)}."]


def contradicted(results: Results) -> list[str]:
    """The recorded links that the dates speak against."""
    if results.verdict is None or not results.times:
        return []
    if not (links := contradicted_links(results)):
        return ["The dates contradict no recorded link."] * bool(results.seen.named_infectors)
    quoted = [
        f"{results.called(a)} {'to' if is_named(results, a, b) else 'with'} {results.called(b)}"
        for a, b in links
    ]
    return [
        f"The dates contradict {counted(len(links), 'recorded link')}: "
        f"{names(quoted, _MOST_QUOTED)}. A date or the link may be wrong."
    ]


def contradicted_links(results: Results) -> list[Edge]:
    links = [] if results.verdict is None else list(results.verdict.contradicted)
    return links if results.codes is None else sorted(links, key=lambda x: str(results.named(x)))


def is_named(results: Results, infector: Label | None, case: Label) -> bool:
    """Whether the records say that `infector` infected `case`."""
    return infector in results.seen.named_infectors.get(case, ())


def hiding(results: Results, always: bool = False) -> list[str]:
    """How the answer depends on an honest source; unless `always`, only where that matters."""
    if (verdict := results.verdict) is None or not results.weighs_hiding:
        return []
    honest, hidden = (
        next((node for node, chance in scores.items() if chance >= PROBABLE), None)
        for scores in (verdict.if_honest, verdict.if_hiding)
    )
    few, listed, said = results.honest_suspects(), results.suspects(), []
    if 2 * len(few) <= len(listed) and {*few} < {*listed}:
        who = f": {names([*map(results.called, few)])}" * (len(few) <= MOST_NAMED)
        said = [
            f"Supposing an honest source, {len(few):,} of the {len(listed):,} suspects would be "
            f"enough{who}.",
            "The list is longer in case the source gave a false date or denied ties."
            if results.onsets
            else "The list is longer in case the source denied ties or planted fakes.",
        ]
    if not always and verdict.hiding < PROBABLE and hidden in (None, honest):
        return said

    def points(node: Label | None, scores: Mapping[Label, float]) -> str:
        if node is None:
            return f"nobody has more than {percent(max(scores.values()))}"
        return f"it is probably {results.called(node)} ({percent(scores[node])})"

    return [
        f"If the source is honest, {points(honest, verdict.if_honest)}; "
        f"if it is hiding, {points(hidden, verdict.if_hiding)}.",
        f"The answer gives hiding a probability of {percent(verdict.hiding)}.",
        *said,
    ]


def evidence(results: Results) -> list[str]:
    """The verdict's own sentences. With codes, those that name people are written anew."""
    if (verdict := results.verdict) is None:
        return []
    said = list(verdict.evidence)
    if results.codes is None:
        return said
    own = []
    about = {
        "These nodes look planted:": verdict.planted,
        "Ties look concealed around": verdict.concealed,
    }
    for words, nodes in about.items():
        if nodes:
            own.append(f"{words} {names(results.named(results.listed(nodes)))}.")
            # Replacing names in it would also replace a count that equals a numeric name.
            naming = next((text for text in said if printable(nodes[0]) in text), None)
            said = [text for text in said if text is not naming]
    return own + said


def cautions(results: Results) -> list[str]:
    """Signs of tampering or poor fit, and whether the ranks are approximate."""
    said = evidence(results)
    if results.verdict is not None and not said:
        said.append("The data show no sign of tampering or poor fit.")
    if results.lead.approximate:
        said.append(f"Ranks are approximate: only {len(results.lead):,} nodes were compared.")
    return said


def infected_by(results: Results, case: Label, most: int = 3) -> str:
    """The likeliest infectors with their probabilities."""
    return ", ".join(
        f"{NOT_RECORDED if node is None else results.name(node)} ({percent(chance)})"
        for place, (node, chance) in enumerate(results.infectors(case)[:most])
        if place == 0 or chance >= 0.05
    )


def of_case(results: Results, case: Label) -> list[str]:
    """A line for each thing that is known or estimated of one case."""
    said = ["Never recorded as a case."] * (case in results.unseen)
    if results.onsets and not said:
        said.append(f"Recorded date: {results.when(results.onsets.get(case)) or 'none'}.")
    if estimate := results.times.get(case):
        period = results.period((estimate.low, estimate.high))
        what = "Infected about" if results.times_infections else "Estimated date:"
        said.append(f"{what} {results.when(estimate.time)} (90%: {period}).")
    if (verdict := results.verdict) is None:
        return [*said, f"Rank by {results.lead.method}: {results.lead.rank(case)}."]
    if not results.infers_links:
        return [*said, f"First of all: {percent(verdict.scores[case])}."]
    number = results.cluster_of[case]
    said.append(f"Infected by: {infected_by(results, case)}.")
    if len(results.clusters) > 1 and len(cluster := results.cluster(number)) > 1:
        said.append(f"First of cluster {number}: {percent(cluster.scores[case])}.")
    return [
        *said,
        f"An introduction: {percent(verdict.introductions[case])}.",
        f"First of all: {percent(verdict.scores[case])}.",
    ]
