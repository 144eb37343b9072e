"""halpern.torch, with the real PyTorch. `./check torch` runs these."""

import copy
import io
import pickle
from pathlib import Path

import numpy as np
import pytest
import torch

import halpern
from halpern.torch import Halpern

STORED = Path(__file__).parents[1] / "release/stored/adaptive"  # written by a release; never write them again
PAYOFF = [[3.0, -1.0], [-2.0, 1.0]]  # the row player mixes 3:4 and the column player 2:5


class Game:
    def __init__(self, dtype=torch.float64):
        self.x = torch.tensor([5.0, 5.0], dtype=dtype, requires_grad=True)  # outside the simplex
        self.y = torch.tensor([1.0, 0.0], dtype=dtype, requires_grad=True)
        groups = [{"params": [self.x], "maximize": True}, {"params": [self.y]}]
        self.optimizer = Halpern(groups, prox=halpern.prox.simplex(2))

    def play(self, rounds):
        for seed in rounds:
            payoff = torch.tensor(noisy_payoff(seed), dtype=self.x.dtype)
            self.optimizer.step(lambda payoff=payoff: backward(self.x @ payoff @ self.y))
        return self.x.tolist() + self.y.tolist()


def noisy_payoff(seed):
    return PAYOFF + np.random.default_rng(seed).normal(size=(2, 2))


def backward(loss):
    loss.backward()
    return loss


@pytest.mark.parametrize("dtype", [torch.float32, torch.float64])
def test_a_noisy_game_is_solved(dtype):
    assert Game(dtype).play(range(2000)) == pytest.approx([3 / 7, 4 / 7, 2 / 7, 5 / 7], abs=0.02)


def test_its_steps_are_those_of_ask_and_tell():
    loop = halpern.AskTell(halpern.prox.product(*[halpern.prox.simplex(2)] * 2), start=[0.5, 0.5, 1, 0])
    for seed in range(100):
        A = noisy_payoff(seed)
        loop.tell(*(np.concatenate([-A @ z[2:], z[:2] @ A]) for z in loop.ask()))
    assert Game().play(range(100)) == pytest.approx(loop.point, abs=1e-7)


def hard_sample(z, step):
    """Kinks, a stiff direction, units, an idle start, zeros and outliers. It takes an array or a tensor."""
    rng = np.random.default_rng(step)
    units = np.geomspace(0.1, 10, len(z))
    rows, z = (2 + rng.normal(size=(4, len(z)))) * units, np.asarray(z)
    misfit = rows @ (z - 1 / units) + rng.normal(size=4)
    factor = 0 if step < 3 or step % 7 == 0 else 1e4 if step in (3, 90) else 1
    return factor * (np.sign(misfit) + misfit / 10) @ rows


P = halpern.prox
PROXES = {
    "free": [P.free(20)],
    "each kind": [P.free(3), P.product(P.box(2, [0, -np.inf], [1, np.inf]), P.l1(3, 0.5)), P.simplex(3), P.ball(2, 1)],
    "others": [P.nonnegative(3), P.treeplex([(0, 2), (1, 2)]), P.custom(2, lambda z, step: z / (1 + step))],
    "few directions": [P.free(20_000)],
    "measured less often": [P.free(70_000), P.nonnegative(10)],
}


@pytest.mark.parametrize("name", PROXES)
def test_its_steps_are_those_of_the_library_on_hard_samples(name):
    """Rounding grows as the steps adapt, so the two are compared closely, and over a short run."""
    loop = halpern.AskTell(P.product(*PROXES[name]))
    weights = [part.clone().requires_grad_() for part in torch.tensor(loop.point).split([p.size for p in PROXES[name]])]
    optimizer = Halpern([{"params": [w], "prox": prox} for w, prox in zip(weights, PROXES[name], strict=True)])
    for step in range(140):

        def closure(step=step):
            z = torch.cat(weights)
            z.backward(torch.tensor(hard_sample(z.detach(), step)))

        optimizer.step(closure)
        loop.tell(*(hard_sample(z, step) for z in loop.ask()))
        for ours, theirs in (weights, loop.point), (optimizer.last_iterate(), loop.last_iterate):
            assert np.abs(torch.cat(ours).detach().numpy() - theirs).max() <= 1e-6 * np.abs(theirs).max(), step
    assert np.abs(loop.point).max() > 1e-4


class Fit:
    """Least squares, whose solution is w = (1, -2, 3) and b = 0.5."""

    def __init__(self, dtype=torch.float32, **options):
        self.w, self.b = (torch.zeros(size, dtype=dtype, requires_grad=True) for size in (3, 1))
        self.optimizer = Halpern([{"params": [self.w]}, {"params": [self.b]}], **options)
        self.steps = 0

    def loss(self):
        rng = np.random.default_rng(self.steps)
        inputs = rng.normal(size=(8, 3))
        inputs, targets = (self.w.new_tensor(x) for x in (inputs, inputs @ [1, -2, 3] + rng.normal(0.5, 0.1, 8)))
        return (inputs @ self.w + self.b - targets).square().mean() / 2

    def train(self, steps, after=lambda: None):
        for _ in range(steps):
            self.optimizer.step(lambda: backward(self.loss()))
            self.steps += 1
            after()
        return self.w.tolist() + self.b.tolist()


@pytest.mark.parametrize("prox", [None, lambda z, step: z / (1 + step / 1000)])
@pytest.mark.parametrize("way", ["requires_grad", "lr", "no gradient"])
def test_a_frozen_weight_stays_and_goes_on_when_it_is_thawed(way, prox):
    fit = Fit(prox=prox)
    fit.train(40)
    if way == "requires_grad":
        fit.w.requires_grad_(False)
    elif way == "lr":
        fit.optimizer.param_groups[0]["lr"] = 0
    else:
        hook = fit.w.register_post_accumulate_grad_hook(lambda w: setattr(w, "grad", None))
    kept = fit.w.tolist()
    assert fit.train(300)[:3] == kept
    fit.w.requires_grad_()
    fit.optimizer.param_groups[0]["lr"] = 1
    if way == "no gradient":
        hook.remove()
    assert fit.train(1000) == pytest.approx([1, -2, 3, 0.5], abs=0.03)


def test_lr_multiplies_the_step():
    fit = Fit(torch.float64)
    before = np.array(fit.train(300))
    moves = {}
    for lr in 1, 0.25:
        other = copy.deepcopy(fit)
        for group in other.optimizer.param_groups:
            group["lr"] = lr
        shown = np.array(other.train(1)) - before
        moves[lr] = shown, torch.cat(other.optimizer.last_iterate()) - torch.cat(fit.optimizer.last_iterate())
    assert moves[0.25][1] == pytest.approx(moves[1][1] / 4, rel=1e-9)
    assert np.linalg.norm(moves[0.25][0]) == pytest.approx(np.linalg.norm(moves[1][0]) / 4, rel=0.3)
    assert Fit(lr=0).train(50) == [0, 0, 0, 0]


SCHEDULERS = {
    "cosine": lambda optimizer: torch.optim.lr_scheduler.CosineAnnealingLR(optimizer, 1000),
    "warm-up": lambda optimizer: torch.optim.lr_scheduler.LambdaLR(optimizer, lambda step: min(1, step / 100)),
    "steps": lambda optimizer: torch.optim.lr_scheduler.StepLR(optimizer, 300, 0.1),
    "one cycle": lambda optimizer: torch.optim.lr_scheduler.OneCycleLR(optimizer, 1, 1001, cycle_momentum=False),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", SCHEDULERS)
def test_schedulers_work(name):
    fit = Fit()
    assert fit.train(1000, SCHEDULERS[name](fit.optimizer).step) == pytest.approx([1, -2, 3, 0.5], abs=0.02)


def test_weight_decay_shrinks_whichever_way_a_group_goes():
    assert Fit(weight_decay=1).train(3000) == pytest.approx([0.5, -1, 1.5, 0.25], abs=0.05)
    w = torch.zeros(1, requires_grad=True)
    optimizer = Halpern([w], maximize=True, weight_decay=2)
    for _ in range(300):
        optimizer.step(lambda: backward(3 * w.sum()))
    assert w.item() == pytest.approx(1.5, abs=1e-3)


def test_bad_options_are_refused():
    w = torch.zeros(1, requires_grad=True)
    for options, cause in ({"momentum": 0.9}, "momentum"), ({"lr": -1}, "lr"), ({"weight_decay": np.nan}, "decay"):
        with pytest.raises(halpern.InputError, match=cause):
            Halpern([{"params": [w], **options}])
    with pytest.raises(TypeError, match="betas"):
        Halpern([w], betas=(0.9, 0.99))
    with pytest.raises(halpern.InputError, match="empty"):
        Halpern([w], prox=P.box(1, 2, 1))
    adam = torch.optim.Adam([w])
    adam.step(lambda: backward(w.sum()))
    with pytest.raises(halpern.InputError, match="another optimizer"):
        Halpern([w]).load_state_dict(adam.state_dict())


def test_a_group_may_be_added_at_any_time():
    fit = Fit()
    fit.optimizer = Halpern([fit.w])
    fit.train(300)
    fit.optimizer.add_param_group({"params": [fit.b], "prox": P.box(1, 0.1, 5)})
    assert fit.train(1500) == pytest.approx([1, -2, 3, 0.5], abs=0.03)


def test_half_precision_and_sparse_gradients_work():
    assert Fit(torch.bfloat16).train(1000) == pytest.approx([1, -2, 3, 0.5], abs=0.03)
    torch.manual_seed(0)
    table = torch.nn.Embedding(20, 1, sparse=True)
    optimizer = Halpern(table.parameters())
    for _ in range(1000):
        rows = torch.randint(20, (4,))
        optimizer.step(lambda rows=rows: backward((table(rows)[:, 0] - rows).square().sum()))
    assert table.weight[:, 0].tolist() == pytest.approx(range(20), abs=0.01)


@pytest.mark.parametrize(("of_loss", "of_w"), [(1, 1), (1e-12, 1), (1e12, 1), (1, 1e-6), (1, 1e6)])
def test_many_parameters_stay_in_single_precision_in_any_units(of_loss, of_w):
    torch.manual_seed(0)
    w, solution = torch.zeros(70_000, requires_grad=True), torch.randn(70_000)
    optimizer = Halpern([w])
    for _ in range(600):
        target = solution + torch.randn(70_000)
        optimizer.step(lambda target=target: backward(of_loss * (w / of_w - target).abs().sum()))
    assert (w / of_w - solution).square().mean().sqrt() < 0.1  # the median of the targets errs by 0.05
    assert optimizer.state_dict()["state"]["halpern"]["point"].dtype == torch.float32


def clamp_at_two(z, step):
    return z.clamp(max=2)


def test_it_pickles_with_a_function_as_prox():
    fit = Fit(prox=clamp_at_two)
    fit.train(100)
    assert pickle.loads(pickle.dumps(fit)).train(50) == fit.train(50)


def test_a_closure_that_draws_its_own_batch_is_named():
    fit = Fit()

    def closure():
        fit.steps += 1
        return backward(fit.loss())

    with pytest.warns(halpern.InputWarning, match="its own batch") as told:
        for _ in range(1000):
            fit.optimizer.step(closure)
    assert [warning.filename for warning in told] == [__file__]
    assert fit.train(0) == pytest.approx([1, -2, 3, 0.5], abs=0.05)


@pytest.mark.parametrize("name", ["optimizer", "young-optimizer", "whole-optimizer"])
def test_what_an_earlier_release_stored_goes_on(name):
    if name == "whole-optimizer":
        optimizer = torch.load(STORED / f"{name}.pt", weights_only=False)
        (x,), (y,) = (group["params"] for group in optimizer.param_groups)
    else:
        saved = torch.load(STORED / f"{name}.pt", weights_only=True)
        x, y = saved["x"].requires_grad_(), saved["y"].requires_grad_()
        optimizer = Halpern([{"params": [x]}, {"params": [y], "prox": P.box(1, -5, 5)}])
        optimizer.load_state_dict(saved["optimizer"])
    errors = []
    for step in range(1000, 4000):
        a, b = np.random.default_rng(step).normal(size=2)
        optimizer.step(
            lambda a=a, b=b: backward(((x - 1) * (0.15 * x + y + 1.85 + a) - (y + 2) * (0.15 * y + 0.3 + b)).sum())
        )
        errors.append(max(abs(x.item() - 1), abs(y.item() + 2)))
    # A fresh run would first be thrown about by the noise, whose deviation is 1.
    assert max(errors[-1000:] if name == "young-optimizer" else errors) < 0.1


@pytest.mark.parametrize("scale", [1e-12, 1e-6, 1, 1e6, 1e12])
def test_a_model_is_fitted_from_batches_that_the_closure_draws(scale):
    torch.manual_seed(0)
    model = torch.nn.Linear(3, 1)
    optimizer = Halpern(model.parameters())

    def closure():
        inputs = torch.randn(8, 3)
        targets = inputs @ torch.tensor([1.0, -2.0, 3.0]) + 0.5 + 0.1 * torch.randn(8)
        return backward(scale * (model(inputs)[:, 0] - targets).square().mean())

    losses = [optimizer.step(closure).item() for _ in range(2000)]
    assert losses[-1] < losses[0] / 50
    assert model.weight[0].tolist() + model.bias.tolist() == pytest.approx([1, -2, 3, 0.5], abs=0.02)


@pytest.mark.parametrize("dtype", [torch.float32, torch.float64])
def test_a_saved_or_copied_run_goes_on_with_the_same_bits(dtype):
    first, second = Game(dtype), Game(dtype)
    first.play(range(50))
    file = io.BytesIO()
    torch.save({"x": first.x.data, "y": first.y.data, "optimizer": first.optimizer.state_dict()}, file)
    file.seek(0)
    saved = torch.load(file, weights_only=True)
    second.x.data, second.y.data = saved["x"], saved["y"]
    second.optimizer.load_state_dict(saved["optimizer"])
    third = copy.deepcopy(first)
    assert first.play(range(50, 150)) == second.play(range(50, 150)) == third.play(range(50, 150))


def test_a_prox_may_be_a_function_and_a_parameter_may_be_edited_or_unused():
    w, unused = torch.zeros(2, requires_grad=True), torch.ones(1, requires_grad=True)
    optimizer = Halpern([{"params": [w], "prox": lambda z, step: z.clamp(max=1)}, {"params": [unused]}])
    for step in range(500):
        optimizer.step(lambda: backward((w - torch.tensor([3.0, -1.0])).square().sum()))
        if step == 5:
            unused.data.fill_(7)
    assert w.tolist() == pytest.approx([1, -1], abs=1e-2)
    assert unused.item() == 7


def test_a_failed_step_changes_nothing():
    game, undisturbed = Game(), Game()
    game.play(range(20))
    with pytest.raises(halpern.InputError, match="step 20"):
        game.optimizer.step(lambda: backward(game.x.sum() * torch.nan))
    with pytest.raises(ZeroDivisionError):
        game.optimizer.step(lambda: 1 / 0)
    with pytest.raises(halpern.InputError, match="backward"):
        game.optimizer.step(lambda: game.x.sum())
    with pytest.raises(halpern.InputError, match="closure"):
        game.optimizer.step()
    with pytest.raises(halpern.InputError, match="1 entries"):
        game.optimizer.add_param_group({"params": [torch.zeros(1, requires_grad=True)]})
    with pytest.raises(halpern.InputError, match="move together"):
        parts = [torch.ones(1, requires_grad=True) for _ in range(2)]
        Halpern(parts, prox=halpern.prox.simplex(2)).step(lambda: backward(parts[0].sum()))
    assert game.play(range(20, 40)) == undisturbed.play(range(40))


def test_a_prox_of_the_wrong_size_is_refused():
    with pytest.raises(halpern.InputError, match="3 entries"):
        Halpern([torch.zeros(3, requires_grad=True)], prox=halpern.prox.simplex(2))
