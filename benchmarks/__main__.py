"""Print the tables of docs/performance.md."""

import os

# "One core each" holds for the peers' libraries too.
os.environ |= {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}

from benchmarks.harness import header
from benchmarks.speed import (
    centralities,
    cluster,
    contacts,
    interrupt,
    line_lists,
    loading,
    robust,
    sampler,
    scaling,
    simulation,
    standard_mix,
    startup,
    vectors,
)

header()
for benchmark in (centralities, simulation, standard_mix, scaling, interrupt, startup):
    benchmark.main()
robust.main()
sampler.main()
for benchmark in (loading, contacts, line_lists, cluster, vectors):
    print()
    benchmark.main()
