"""The dated model written out plainly, over many draws at once. Each array's last axis is draws."""

import itertools

import numpy as np
from scipy.special import gammaln
from scipy.stats import norm

from headwater.detection.inference.dated import _parameters as p

EDGES = np.append(np.outer(2.0 ** np.arange(-16, 16), 1 + np.arange(32) / 32), 2.0**16)


def generation(lag, median, spread, generations):
    """The density and distribution function of one or two generation times, as tabulated."""
    width = np.sqrt(np.log1p(np.expm1(spread**2) / generations))
    centre = np.log(generations) + (spread**2 - width**2) / 2
    passed = 0.99 * norm.cdf(np.log(EDGES), centre, width) + 0.01 * norm.cdf(
        np.log(EDGES), centre, 2
    )
    x = lag / median
    cell = np.clip(np.searchsorted(EDGES, x, "right") - 1, 0, len(EDGES) - 2)
    density = (np.diff(passed) / np.diff(EDGES))[cell] / median
    return density * (lag > 0), np.interp(x, EDGES, passed) * (lag > 0)


def parts(model, v, times):
    """Hazards by (infector, case), each case's exposure and outside rate, and all other terms."""
    n, cases, exponent = len(times), model.cases, int(np.max(v[p.EXPONENT]))
    spread = p.SPREADS[int(np.max(v[p.SPREAD]))]

    def along(lag, direct, relay):
        (g1, G1), (g2, G2) = (generation(lag, v[p.GENERATION], spread, k) for k in (1, 2))
        return direct * g1 + v[p.UNREPORTED] * relay * g2, direct * G1 + v[
            p.UNREPORTED
        ] * relay * G2

    hazards, exposures = {}, []
    for j in range(n):
        forward, backward = model.well[exponent, j]
        direct = forward + v[p.BACKWARD] * backward + v[p.LOST] * cases[j]["lost"]
        exposures.append(along(v[p.END] - times[j], direct, cases[j]["relay"])[1])
        for pair in range(model.starts[j], model.starts[j + 1]):
            arc = model.arcs[2 * pair]
            i, direct = arc["other"], float(model.strengths[exponent, 2 * pair])
            direct = direct * v[p.BACKWARD] ** arc["backward"] + v[p.LOST] * float(arc["lost"])
            rate, passed = along(times[i] - times[j], direct, float(arc["relay"]))
            hazards[j, i] = rate * v[p.MISNAMED] ** arc["unnamed"]
            exposures[j] = exposures[j] + passed
    edges = model.low + model.bin * np.arange(len(model.curve))
    level = model.curve[np.searchsorted(edges, times, "right") - 1, 0]
    claim = v[p.MISNAMED] ** cases["claims"][:, None]
    outside = (v[p.IMPORTED] + v[p.UNTRACED] * level) * cases["exposure"][:, None] * claim
    start = times.min(axis=0)
    outside = np.where(times == start, claim, outside)
    so_far = [np.interp(t, edges, model.curve[:, 1]) for t in (v[p.END], start)]
    rest = -v[p.IMPORTED] * (v[p.END] - start) - v[p.UNTRACED] * (so_far[0] - so_far[1])
    for case, time in zip(cases, times, strict=True):
        if not np.isnan(case["date"]):
            scale = v[p.NOISE] + model.resolution / 4
            near = np.exp(-abs(case["date"] - time) / scale) / (2 * scale)
            rest = rest + np.log((near + v[p.OUTLIER] / model.span) / (1 + v[p.OUTLIER]))
        if case["recovered"] >= 0:
            ill = np.exp(-v[p.RECOVERY] * np.maximum(v[p.END] - time, 0))
            state = 1 - ill if case["recovered"] else ill
            rest = rest + np.log((state + v[p.UNRELATED] / 2) / (1 + v[p.UNRELATED]))
        rest = rest + np.log(0.05) * ((time < case["after"]) | (time > case["before"]))
    return hazards, np.array(exposures), outside, rest


def log_likelihood(model, values, times, forces):
    hazards, exposures, rates, rest = parts(model, values, times[:, None])
    for (j, i), hazard in hazards.items():
        rates[i] += forces[j] * hazard
    return float(rest[0] + np.log(rates).sum() - forces @ exposures[:, 0])


def trees(model, values, times):
    """Each choice of infectors (-1 for none), and its likelihood with the forces integrated out."""
    hazards, exposures, outside, rest = parts(model, values, times)
    n, shape, rate = len(times), values[p.DISPERSION], values[p.RATE]
    shared = np.exp(rest) * (times.max(axis=0) < values[p.END])
    shared /= (1 + values[p.MISNAMED]) ** model.cases["claims"].sum()
    choices = [[-1, *(j for j in range(n) if (j, i) in hazards)] for i in range(n)]
    spent = np.log(shape / rate + exposures)
    for tree in itertools.product(*choices):
        weight = shared
        for i, j in enumerate(tree):
            k = tree.count(i)
            logs = gammaln(shape + k) - gammaln(shape) + shape * np.log(shape / rate)
            weight = weight * np.exp(logs - (shape + k) * spent[i])
            weight = weight * (outside[i] if j < 0 else hazards[j, i])
        yield tree, weight
