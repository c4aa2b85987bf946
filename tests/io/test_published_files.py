import gzip

import pytest

import headwater as hw

COUNTS = {
    "networks/facebook-ego0.edges": (333, 2519),
    "networks/rt-twitter-copen.mtx": (761, 1029),
    "networks/p2p-Gnutella08.txt.gz": (6301, 20777),
    "networks/PGPgiantcompo.graph": (10680, 24316),
    "networks/rocha-contacts.csv": (15810, 38540),
    "networks/facebook_combined.txt.gz": (4039, 88234),
    "formats/CA-GrQc.txt": (5242, 14484),
    "formats/out.moreno_train": (64, 243),
    "formats/soc-dolphins.mtx": (62, 159),
    "formats/ca-netscience.mtx": (379, 914),
    "formats/fb-pages-food.edges": (620, 2091),
    "formats/jazz.graph": (198, 2742),
    "formats/dolphins.net": (62, 159),
    "formats/polbooks.gml": (105, 441),
    "formats/got-network.graphml": (107, 352),
    "formats/Les Miserables.gexf": (77, 254),
    "formats/miserables.json": (77, 254),
    "formats/asoiaf-book1-edges.csv": (187, 684),
    "formats/class555_matrix.csv": (24, 58),
    "formats/Contacts_Hospital.csv": (45, 253),
    "cascades/mers/network.csv": (97, 98),
    "cascades/outbreak-trees/network.csv": (1206, 1168),
    "cascades/christianity/network.csv": (2897, 30044),
}


@pytest.mark.parametrize("name", COUNTS)
def test_counts_with_and_without_the_file_name(shared, file, name):
    path = shared / "data" / name
    for copy in (path, file(gzip.compress(path.read_bytes(), 1), "download")):
        network = hw.read_network(copy)
        assert (network.n_nodes, network.n_edges) == COUNTS[name]


def test_infected_list(shared):
    folder = shared / "data/cascades/mers"
    network = hw.read_network(folder / "network.csv")
    assert set(hw.read_infected(folder / "infected.csv", network)) == set(network)
