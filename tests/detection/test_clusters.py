import networkx as nx
import numpy as np

import headwater as hw
from headwater.detection._snapshot import Snapshot
from headwater.detection._verdict import Verdict
from headwater.detection.inference._posterior import Posterior, Transmissions


def clusters(link):
    """Two hubs, 0 and 1, with 50 cases each. Hub 0 infected hub 1 with probability `link`."""
    case, infector = np.arange(1, 102), np.array([0] + [0, 1] * 50)
    chance, first = np.append(link, np.full(100, 0.98)), np.eye(102)[0]
    graph = nx.Graph(zip(case.tolist(), infector.tolist(), strict=True))
    posterior = Posterior(first, first, Transmissions(case, infector, chance))
    verdict = Verdict(Snapshot.of(graph, None), posterior, model=hw.SI(0.5, 2), fitted=False)
    return [(len(cluster), cluster.suspects(0.5)) for cluster in verdict.clusters]


def test_small_doubts_about_many_cases_do_not_break_a_probable_link():
    assert clusters(0.97) == [(102, [0])]


def test_an_improbable_link_parts_two_clusters():
    assert clusters(0.2) == [(51, [0]), (51, [1])]
