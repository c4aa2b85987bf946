import numpy as np
import pytest

from headwater._core.seeds import generator
from headwater.detection import Snapshot
from headwater.detection.inference._ties import Ties
from headwater.detection.inference.snapshot._infer import infer_undated
from headwater.detection.learned import WEIGHTS, features_of, forward
from training import attacks, examples, networks, spreads


@pytest.mark.parametrize("kind", ["undated", "dated"])
def test_the_shipped_weights_are_small_plain_arrays_that_suit_the_training_examples(
    kind, monkeypatch
):
    monkeypatch.setattr(examples, "NETWORKS_A_SHARD", 2)
    found, again = (examples.shard(0, dated=kind == "dated") for _ in range(2))
    assert all(np.array_equal(a.cases, b.cases) for a, b in zip(found, again, strict=True))
    assert all(np.nansum(each.by_case[:, :2]) == 1 for each in found)
    assert (WEIGHTS / f"{kind}.npz").stat().st_size < 2**20
    with np.load(WEIGHTS / f"{kind}.npz", allow_pickle=False) as weights:
        low, high = weights["case_scales"][:2]
    cases = np.concatenate([each.cases for each in found])
    assert ((cases >= low) & (cases <= high)).mean(axis=0).min() > 0.95


@pytest.mark.parametrize("attack", attacks.UNDATED | attacks.DATED)
def test_each_attack_alters_the_record_and_keeps_the_source(attack):
    rng = generator(0, "attacks")
    people = spreads.Population(*networks.draw_network(rng))
    scene = spreads.in_time(rng, people, people.source(rng, "degree", True), 30)
    scene.onsets = scene.times.copy()
    before, source = scene.observations(), scene.source
    attack(rng, scene)
    after = scene.observations()
    assert scene.source == source and len(after.infected) == 30 + scene.fakes
    assert after.network.edges != before.network.edges or after.onsets != before.onsets


def test_numpy_and_pytorch_run_the_same_network():
    torch = pytest.importorskip("torch", reason="only training needs PyTorch")
    from training.batches import batch_of, scaled
    from training.model import Network

    rng, weights = generator(0, "twin"), dict(np.load(WEIGHTS / "undated.npz"))
    people = spreads.Population(*networks.draw_network(rng))
    drawn = [examples.draw_scene(rng, people, dated=False) for _ in range(3)]
    scales = weights["case_scales"], weights["whole_scales"]
    network = Network(*(each.shape[1] for each in scales))
    network.load_state_dict({name: torch.tensor(weights[name]) for name in network.state_dict()})
    batch = batch_of([scaled(examples.example_of(*each, 0), *scales) for each in drawn])
    plain = []
    for scene, story in drawn:
        ties = Ties(Snapshot.of(scene.observations()))
        plain.append(
            forward(weights, features_of(ties, infer_undated(ties, scene.model), None, story[3]))
        )
    by_case, by_spread = (each.detach().numpy() for each in network(batch))
    # Training keeps its examples in half precision.
    assert by_case == pytest.approx(np.concatenate([each[0] for each in plain]), abs=0.05)
    assert by_spread == pytest.approx(np.array([each[1] for each in plain]), abs=0.05)
