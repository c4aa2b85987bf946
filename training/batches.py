"""Examples, scaled and joined into batches."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import torch
from scipy import sparse

from headwater._core.types import Floats
from headwater.detection.learned import standardised
from training.examples import Example
from training.model import Batch


def scales_of(values: Floats, tail: float) -> Floats:
    """For each column, its range without the extreme `tail`, its mean and its deviation."""
    low, high = np.quantile(values.astype(float), (tail, 1 - tail), axis=0)
    held = np.clip(values, low, high)
    return np.array([low, high, held.mean(axis=0), held.std(axis=0) + 0.05], np.float32)


def scaled(example: Example, case_scales: Floats, whole_scales: Floats) -> Example:
    """The example with standard features, followed by their values relative to its other cases."""
    cases = standardised(example.cases.astype(np.float32), case_scales)
    relative = (cases - cases.mean(axis=0)) / (cases.std(axis=0) + 0.3)
    return example._replace(
        cases=np.hstack((cases, relative)).astype(np.float16),
        whole=standardised(example.whole, whole_scales),
    )


def batch_of(examples: Sequence[Example]) -> Batch:
    sizes = np.array([len(each.cases) for each in examples])
    total, starts = int(sizes.sum()), np.append(0, np.cumsum(sizes))
    owner = np.repeat(np.arange(len(sizes)), sizes)

    def by_example(values: Floats) -> sparse.csr_array:
        return sparse.csr_array((values.astype(np.float32), np.arange(total), starts))

    def tensor(field: str, join: object = np.concatenate) -> torch.Tensor:
        return torch.from_numpy(join([getattr(each, field) for each in examples])).float()

    cases, relative = tensor("cases").chunk(2, dim=1)
    return Batch(
        cases,
        relative,
        tensor("whole", np.array),
        _diagonal([each.operator for each in examples]),
        by_example(1 / sizes[owner]),
        by_example(np.concatenate([each.focus for each in examples])),
        by_example(np.ones(total)).T,
        torch.from_numpy(owner),
        torch.from_numpy(sizes),
        tensor("by_case"),
        tensor("by_spread", np.array),
    )


def _diagonal(blocks: Sequence[sparse.csr_array]) -> sparse.csr_array:
    """As `scipy.sparse.block_diag`, without its costly checks of each block."""
    rows = np.cumsum([0, *(len(block.indptr) - 1 for block in blocks)]).tolist()
    entries = np.cumsum([0, *(len(block.data) for block in blocks)]).tolist()
    indices = np.concatenate([b.indices + k for b, k in zip(blocks, rows, strict=False)])
    indptr = np.concatenate(
        [[0], *(b.indptr[1:] + k for b, k in zip(blocks, entries, strict=False))]
    )
    data = np.concatenate([block.data for block in blocks])
    return sparse.csr_array((data, indices, indptr), shape=(rows[-1], rows[-1]))
