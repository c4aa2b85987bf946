"""Fitting one network to its examples."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn

from headwater._core.types import Floats
from headwater.detection.learned import CASE_OUTPUTS, SPREAD_OUTPUTS
from training.batches import batch_of, scaled, scales_of
from training.examples import Example
from training.model import Batch, Network, product

BATCH, RATE, DECAY, HELD_OUT = 64, 4e-3, 0.08, 0.04
# Of CASE_OUTPUTS and SPREAD_OUTPUTS. The order of infection is learned only as a guide.
LOSS_WEIGHTS = torch.tensor([1, 1, 3, 2, 12, 1, 0.5, 0.5, 0.3, 0.5])


def losses(batch: Batch, by_case: Tensor, by_spread: Tensor) -> Tensor:
    """The loss of each example in each output; 0 where it has no label."""
    known, labels = ~batch.by_case.isnan(), batch.by_case.nan_to_num()
    sources = by_case[:, :2]
    peaks = torch.segment_reduce(sources.detach(), "max", lengths=batch.sizes, unsafe=True)
    sources = sources - peaks[batch.owner]
    totals = product(batch.spread.T, sources.exp()).log()
    source_loss = product(batch.spread.T, labels[:, :2] * (totals[batch.owner] - sources))
    marks = binary_cross_entropy_with_logits(by_case[:, 2:4], labels[:, 2:4], reduction="none")
    order = (by_case[:, 4:].sigmoid() - labels[:, 4:]) ** 2
    case_loss = product(batch.mean, torch.cat((marks, order), dim=1) * known[:, 2:])
    spread_loss = binary_cross_entropy_with_logits(
        by_spread, batch.by_spread.nan_to_num(), reduction="none"
    )
    return torch.cat((source_loss, case_loss, spread_loss * ~batch.by_spread.isnan()), dim=1)


def fit(examples: list[Example], epochs: int, seed: int = 0) -> dict[str, Floats]:
    """The weights to ship. The last examples, on networks of their own, only set the sharpness."""
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(seed)
    rng = np.random.default_rng(seed)
    case_scales = scales_of(np.concatenate([each.cases for each in examples[:8000]]), 2e-5)
    whole_scales = scales_of(np.array([each.whole for each in examples]), 1e-3)
    for k, each in enumerate(examples):
        examples[k] = scaled(each, case_scales, whole_scales)
    count = int(len(examples) * (1 - HELD_OUT))
    held_out = [batch_of(examples[k : k + 256]) for k in range(count, len(examples), 256)]
    network = Network(case_scales.shape[1], whole_scales.shape[1])
    average = AveragedModel(network, multi_avg_fn=get_ema_multi_avg_fn(0.99))
    optimiser = torch.optim.AdamW(
        network.parameters(), RATE, (0.9, 0.98), weight_decay=DECAY, fused=True
    )
    schedule = torch.optim.lr_scheduler.OneCycleLR(
        optimiser,
        RATE,
        epochs * (count // BATCH),
        pct_start=0.05,
        anneal_strategy="linear",
        cycle_momentum=False,
        final_div_factor=1,
    )
    for epoch in range(epochs):
        seen = torch.zeros(len(LOSS_WEIGHTS))
        for step, chosen in enumerate(
            rng.permutation(count)[: count // BATCH * BATCH].reshape(-1, BATCH)
        ):
            batch = batch_of([examples[k] for k in chosen])
            each = losses(batch, *network(batch)).mean(dim=0)
            optimiser.zero_grad()
            (each @ LOSS_WEIGHTS).backward()
            torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0, foreach=True)
            optimiser.step()
            schedule.step()
            seen += each.detach() / (count // BATCH)
            if step % 4 == 0:
                average.update_parameters(network)
        _report(epoch, seen, _mean_losses(average.module, held_out))
    weights = {name: x.numpy() for name, x in average.module.state_dict().items()}
    hiding = float(np.mean([each.by_spread[0] for each in examples]))
    return weights | {
        "case_scales": case_scales,
        "whole_scales": whole_scales,
        "sharpness": _sharpness(average.module, held_out),
        "hiding_log_odds": np.array(math.log(hiding / (1 - hiding))),
    }


@torch.no_grad()
def _mean_losses(network: Network, batches: Sequence[Batch]) -> Tensor:
    return torch.cat([losses(batch, *network(batch)) for batch in batches]).mean(dim=0)


@torch.no_grad()
def _sharpness(network: Network, batches: Sequence[Batch]) -> Floats:
    """The factors on the two source logits that fit held-out examples best."""
    outputs, factors = [network(batch) for batch in batches], np.linspace(0.7, 1.15, 19)
    fits = [
        sum(
            losses(b, x * factor, y)[:, :2].sum(dim=0)
            for b, (x, y) in zip(batches, outputs, strict=True)
        )
        for factor in factors.tolist()
    ]
    return factors[torch.stack(fits).argmin(dim=0).numpy()]


def _report(epoch: int, trained: Tensor, held_out: Tensor) -> None:
    columns = zip(
        (*CASE_OUTPUTS, *SPREAD_OUTPUTS), trained.tolist(), held_out.tolist(), strict=True
    )
    text = ", ".join(f"{name} {a:.3f}/{b:.3f}" for name, a, b in columns)
    print(f"epoch {epoch + 1}, losses in training/held out: {text}", flush=True)
