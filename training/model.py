"""The learned layer in PyTorch. `headwater.detection.learned.forward` is its twin."""

from __future__ import annotations

from typing import Any, NamedTuple

import torch
from torch import Tensor, nn
from torch.nn.functional import layer_norm, relu

from headwater.detection.learned import CASE_OUTPUTS, LIKELIHOODS, OPERATORS, SPREAD_OUTPUTS

WIDTH, HIDDEN, MESSAGE, CONTEXT, PEAKS, LAYERS = 48, 80, 12, 48, 16, 4


class Batch(NamedTuple):
    """Several examples, one after another. `owner` gives each case's example."""

    cases: Tensor
    relative: Tensor
    whole: Tensor
    operator: Any  # these four are SciPy arrays
    mean: Any
    focus: Any
    spread: Any
    owner: Tensor
    sizes: Tensor
    by_case: Tensor
    by_spread: Tensor


class _Product(torch.autograd.Function):
    """A sparse product through SciPy, which is quicker at it on one core."""

    @staticmethod
    def forward(context: Any, matrix: Any, x: Tensor) -> Tensor:
        context.matrix = matrix
        return torch.from_numpy(matrix @ x.detach().numpy())

    @staticmethod
    def backward(context: Any, gradient: Tensor) -> tuple[None, Tensor]:
        return None, torch.from_numpy(context.matrix.T @ gradient.numpy())


product = _Product.apply


class Pool(nn.Module):
    """A summary of all cases: their mean, the mean of the early ones, and some maxima."""

    def __init__(self) -> None:
        super().__init__()
        self.peak = nn.Linear(WIDTH, PEAKS)
        self.mix = nn.Linear(CONTEXT + 2 * WIDTH + PEAKS, CONTEXT)

    def forward(self, batch: Batch, whole: Tensor, x: Tensor) -> Tensor:
        peaks = torch.segment_reduce(self.peak(x), "max", lengths=batch.sizes, unsafe=True)
        parts = (whole, product(batch.mean, x), product(batch.focus, x), peaks)
        return relu(self.mix(torch.cat(parts, dim=1)))


class Layer(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.send = nn.Linear(WIDTH, MESSAGE * len(OPERATORS))
        self.receive = nn.Linear(MESSAGE * len(OPERATORS), HIDDEN)
        self.own = nn.Linear(WIDTH, HIDDEN)
        self.pool = Pool()
        self.context = nn.Linear(CONTEXT, HIDDEN)
        self.out = nn.Linear(HIDDEN, WIDTH)

    def forward(self, batch: Batch, whole: Tensor, state: Tensor) -> Tensor:
        normal = layer_norm(state, (WIDTH,))
        received = product(batch.operator, self.send(normal).view(-1, MESSAGE))
        context = product(batch.spread, self.context(self.pool(batch, whole, normal)))
        hidden = self.own(normal) + self.receive(received.view(len(state), -1)) + context
        return state + self.out(relu(hidden))


class Network(nn.Module):
    def __init__(self, case_features: int, whole_features: int) -> None:
        super().__init__()
        self.whole = nn.Linear(whole_features, CONTEXT)
        self.absolute = nn.Linear(case_features, WIDTH)
        self.relative = nn.Linear(case_features, WIDTH)
        self.setting = nn.Linear(CONTEXT, WIDTH)
        self.layers = nn.ModuleList(Layer() for _ in range(LAYERS))
        self.pool = Pool()
        self.by_case = nn.Linear(WIDTH, len(CASE_OUTPUTS))
        self.trust = nn.Linear(CONTEXT, 2 * LIKELIHOODS)
        self.by_spread = nn.Linear(CONTEXT, len(SPREAD_OUTPUTS))

    def forward(self, batch: Batch) -> tuple[Tensor, Tensor]:
        whole = relu(self.whole(batch.whole))
        state = self.absolute(batch.cases) + self.relative(batch.relative)
        state = state + product(batch.spread, self.setting(whole))
        for layer in self.layers:
            state = layer(batch, whole, state)
        normal = layer_norm(state, (WIDTH,))
        context = self.pool(batch, whole, normal)
        trust = product(batch.spread, self.trust(context)).view(-1, LIKELIHOODS, 2)
        direct = (batch.cases[:, :LIKELIHOODS, None] * trust).sum(dim=1)
        by_case = self.by_case(normal)
        return torch.cat((by_case[:, :2] + direct, by_case[:, 2:]), dim=1), self.by_spread(context)
