"""The reliability diagram: stated against observed probability."""

import numpy as np
from matplotlib.figure import Figure
from scipy.stats import binomtest

from benchmarks.accuracy.robust.measures import BINS, LEVELS

_LEAST = 10  # a bin with fewer cases is not drawn


def _points(axes, stated, hits, counts, **style):
    intervals = [binomtest(k, n).proportion_ci() for k, n in zip(hits, counts, strict=True)]
    observed = np.divide(hits, counts)
    axes.errorbar(stated, observed, np.abs(np.array(intervals).T - observed), capsize=2, **style)


def draw(field, undated, path):
    figure = Figure(figsize=(9, 4.4), layout="constrained")
    cases, lists = figure.subplots(1, 2)
    sets = {
        "dated outbreaks": (field, "o-", "#0072b2"),
        "undated, clean": (undated.filter(row="clean"), "s--", "#009e73"),
        "undated, five ties cut": (undated.filter(row="five ties cut"), "^:", "#d55e00"),
    }
    for label, (rows, fmt, color) in sets.items():
        style = {"fmt": fmt, "color": color, "label": label}
        counts, sums, held = (
            np.sum(rows[x].to_list(), axis=0) for x in ("bin counts", "bin sums", "levels")
        )
        hits, full = np.bincount(rows["bin"], minlength=len(BINS) - 1), counts >= _LEAST
        _points(cases, sums[full] / counts[full], hits[full], counts[full], **style)
        _points(lists, LEVELS, held, [len(rows)] * len(LEVELS), **style)
    for axes, low in ((cases, 0), (lists, 0.4)):
        axes.plot([low, 1], [low, 1], color="grey", linewidth=0.8, zorder=0)
        axes.set(xlim=(low, 1), ylim=(low, 1.01))
    cases.set(xlabel="stated probability of a case", ylabel="share that were the source")
    lists.set(xlabel="level of the suspect list", ylabel="share of lists that held the source")
    lists.legend(frameon=False, loc="lower right")
    figure.savefig(path, dpi=110)
