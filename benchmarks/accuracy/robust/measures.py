"""What is measured of each trial. Ties are split evenly."""

import numpy as np

import headwater as hw

CENTRALITIES = ("degree", "closeness", "betweenness", "eigenvector", "rumor")
LEVELS = (0.5, 0.6, 0.7, 0.8, 0.9, 0.95)
BINS = np.array([0, 0.02, 0.05, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1.001])


def place(scores, node):
    """How many nodes score above `node`, and how many share its score, itself included."""
    values, own = np.array(list(scores.values())), scores[node]
    tied = np.isclose(values, own, rtol=1e-9, atol=0)
    return int(((values > own) & ~tied).sum()), int(tied.sum())


def among(scores, node, places):
    above, tied = place(scores, node)
    return float(np.clip((places - above) / tied, 0, 1))


def standing(name, scores, node):
    above, tied = place(scores, node)
    return {
        f"{name} first": among(scores, node, 1),
        f"{name} top 5": among(scores, node, 5),
        f"{name} rank": above + (tied + 1) / 2,
    }


def covered(scores, node, level=0.9):
    """Whether the likeliest nodes that reach `level` between them include `node`."""
    return sum(p for p in scores.values() if p > scores[node] * (1 + 1e-9)) < level


def measure(trial):
    seen, source, options = trial.seen, trial.source, trial.options or {}
    verdict = hw.locate(seen, **options)
    chances = np.array(list(verdict.scores.values()))
    at = np.searchsorted(BINS, [*chances, verdict.scores[source]], "right") - 1
    row = {
        "row": trial.cell[0],
        "network": trial.cell[1],
        "cases": len(chances),
        **standing("robust", verdict.scores, source),
        "covered": source in verdict.suspects(0.9),
        "suspects": len(verdict.suspects(0.9)),
        "tampered": verdict.tampered,
        "innocent named": any(x != source for x in verdict.concealed),
        "poor fit": verdict.poor_fit,
        "hiding": verdict.hiding,
        **standing("if hiding", verdict.if_hiding, source),
        "if hiding covered": covered(verdict.if_hiding, source),
        "levels": [source in verdict.suspects(level) for level in LEVELS],
        "bin": int(at[-1]),
        "bin counts": np.bincount(at[:-1], minlength=len(BINS) - 1).tolist(),
        "bin sums": np.bincount(at[:-1], chances, len(BINS) - 1).tolist(),
    }
    rivals = ("earliest",) if seen.onsets else CENTRALITIES
    if "model" in options and not trial.cell[0].startswith(("plant-", "add-", "remove-")):
        # The robustness study has these under the paper's strategies.
        rivals += ("jordan", "netsleuth", "dmp", "random-walk", "monte-carlo")
    for name in rivals:
        ranking = hw.locate(seen, method=name, model=options.get("model"))
        row |= standing(name, {x: -ranking.rank(x) for x in seen.infected}, source)
    return row | (_transmission(trial, verdict) if trial.parents else {})


def _transmission(trial, verdict):
    seen, parents = trial.seen, trial.parents
    right = [
        next(iter(verdict.infectors[case])) == (parent if parent in verdict.scores else None)
        for case, parent in parents.items()
        if parent is not None and case in verdict.scores
    ]
    row = {"infector right": float(np.mean(right))} if right else {}
    if origins := [case for case in seen.infected if case in parents and parents[case] is None]:
        by_date = hw.locate(seen, method="earliest").scores
        for name, scores in (("introductions", verdict.introductions), ("by date", by_date)):
            row[f"{name} in top 5"] = float(np.mean([among(scores, x, 5) for x in origins]))
    return row
