"""`adaptive` as a PyTorch optimizer. Only this module needs PyTorch."""

import functools
import math
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeAlias

from halpern._errors import InputError, InputWarning

try:
    import torch
except ModuleNotFoundError as error:
    raise ModuleNotFoundError("halpern.torch needs PyTorch: pip install torch", name=error.name) from error

from halpern._torch.pacing import ratio
from halpern._torch.parts import Part, blocks_of
from halpern._torch.rule import Rule, Stretch

__all__ = ["Halpern"]

_Place: TypeAlias = tuple[dict[str, Any], torch.Tensor, slice]  # a group, a parameter, and where it lies in z

_DEFAULTS = {"lr": 1.0, "weight_decay": 0.0, "maximize": False, "prox": None}
# PyTorch and its schedulers put these into a group, and training frameworks show a name.
_LABELS = {"params", "param_names", "name", "initial_lr", "max_lr", "min_lr", "swa_lr"}


def _size(group: Mapping[str, Any]) -> int:
    return sum(parameter.numel() for parameter in group["params"])


def _amount(group: Mapping[str, Any], name: str) -> float:
    value = float(group[name])
    if not 0 <= value < math.inf:
        raise InputError(f"{name} is {value}, but must be finite and at least 0")
    return value


class Halpern(torch.optim.Optimizer):  # type: ignore[misc, unused-ignore]
    """Minimises a loss, or finds a saddle point of it, with no learning rate to tune.

        optimizer = Halpern([{"params": model.parameters()},
                             {"params": [weights], "maximize": True, "prox": halpern.prox.simplex(4)}])
        for batch in batches:
            def closure():
                loss = loss_of(model, weights, batch)
                loss.backward()
                return loss
            optimizer.step(closure)

    A group may have four options. lr multiplies the step. weight_decay adds that multiple of the parameters to their
    gradient. maximize=True makes the group climb the loss. prox constrains or penalises its parameters, taken as one
    flat vector: it is one from halpern.prox, or a function of a flat float64 tensor and the step.

    Between steps the parameters hold the answer, which is an average of the iterates. The method is meant for a loss
    that is convex in what is minimised and concave in what is maximised.
    """

    def __init__(
        self, params: Any, lr: float = 1.0, *, weight_decay: float = 0.0, maximize: bool = False, prox: Any = None
    ) -> None:
        self._rule: Rule | None = None
        super().__init__(params, {"lr": lr, "weight_decay": weight_decay, "maximize": maximize, "prox": prox})

    def add_param_group(self, param_group: dict[str, Any]) -> None:
        super().add_param_group(param_group)
        group = self.param_groups.pop()
        if unknown := sorted(group.keys() - _LABELS - self.defaults.keys()):
            raise InputError(f"Halpern has no option {unknown[0]!r}; it has: {', '.join(_DEFAULTS)}")
        if not all(parameter.is_floating_point() for parameter in group["params"]):
            raise InputError("the parameters must be real floating-point tensors")
        # These refuse a wrong value now, and not at the first step.
        for name in "lr", "weight_decay":
            _amount(group, name)
        blocks_of(group["prox"], _size(group))
        self.param_groups.append(group)
        if self._rule is not None:
            self._begin(self.param_groups, self._state())

    @torch.no_grad()  # type: ignore[untyped-decorator, unused-ignore]
    def step(self, closure: Callable[[], Any] | None = None) -> Any:
        """Takes one step, and returns the loss at the iterate from before it.

        The closure computes the loss on one batch and calls backward(). It is called twice, at the previous iterate and
        then at the current one, so choose the batch outside it. Both calls get the same numbers from PyTorch's global
        generators. If a call raises, the parameters and the optimizer stay as they were.
        """
        if closure is None:
            raise InputError("step needs a closure, because it evaluates each batch at two points")
        rule = self._rule or self._begin(self.param_groups)
        moving = [(group, p, at) for group, p, at in self._places() if _amount(group, "lr") > 0 and p.requires_grad]
        shared = rule.shares_samples
        self._follow_edits(rule)
        try:
            if rule.steps > 0:
                devices = {p.device for _, p, _ in self._places() if p.device.type != "cpu"}
                with torch.random.fork_rng(list(devices), device_type=next(iter(devices)).type if devices else "cuda"):
                    self._evaluate(closure, rule.previous, moving, self._old)
            loss, reached = self._evaluate(closure, rule.point, moving, self._g)
            if reached:
                self._tell(rule, reached)
        finally:
            for _, p, at in moving:
                p.copy_(self._shown[at].view_as(p))
        if shared and not rule.shares_samples:
            warnings.warn(
                "the closure gave two gradients at one point, so it seems to draw its own batch: choose the batch "
                "outside it. The optimizer goes on with plain, slower steps",
                InputWarning,
                stacklevel=4,
            )
        return loss

    def last_iterate(self) -> list[torch.Tensor]:
        """A copy of each parameter's last iterate, in the order of the groups."""
        if self._rule is None:
            return [p.detach().clone() for _, p, _ in self._places()]
        return [self._rule.point[at].view_as(p).to(p, copy=True) for _, p, at in self._places()]

    def state_dict(self) -> dict[str, Any]:
        """Tensors and plain numbers only. The proxes are left out, so give the same ones when you load it."""
        if self._rule is not None:
            self.state["halpern"] = self._state()
        try:
            saved: dict[str, Any] = super().state_dict()
        finally:
            self.state.clear()
        for group in saved["param_groups"]:
            group.pop("prox", None)
        return saved

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "state": {} if self._rule is None else {"halpern": self._state()}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """load_state_dict ends here too. Earlier releases knew fewer options, and pickled an AskTell."""
        state = dict(state)
        if state["state"].keys() - {"halpern"}:
            raise InputError("the state is from another optimizer")
        saved = state["state"].get("halpern")
        if (loop := state.pop("_loop", None)) is not None:
            saved = {name: torch.as_tensor(value) for name, value in loop.state_dict().items()}
        present = getattr(self, "param_groups", state["param_groups"])
        for group, own in zip(state["param_groups"], present, strict=True):
            group.update({**_DEFAULTS, **group, "prox": own["prox"]})
        if saved is None:
            self._rule = None
        elif len(saved["point"]) != (size := sum(map(_size, state["param_groups"]))):
            raise InputError(f"the state is of {len(saved['point'])} entries, but the parameters have {size}")
        else:
            self._begin(state["param_groups"], saved)
        defaults = {**_DEFAULTS, **state.get("defaults", getattr(self, "defaults", {}))}
        super().__setstate__({**state, "defaults": defaults, "state": defaultdict(dict)})

    def _places(self) -> Iterator[_Place]:
        first = 0
        for group in self.param_groups:
            for parameter in group["params"]:
                yield group, parameter, slice(first, first := first + parameter.numel())

    def _state(self) -> dict[str, Any]:
        assert self._rule is not None
        return {**self._rule.state(), "usual_lrs": list(self._usual_lrs)}

    def _begin(self, groups: list[dict[str, Any]], saved: Mapping[str, Any] | None = None) -> Rule:
        parameters = [parameter.detach() for group in groups for parameter in group["params"]]
        # On short vectors the wider type costs nothing, and its average does not stall in a long run.
        is_short = sum(map(_size, groups)) <= 1 << 16 and parameters[0].device.type != "mps"
        least = torch.float64 if is_short else torch.float32
        dtype = functools.reduce(torch.promote_types, (p.dtype for p in parameters), least)
        actual = torch.cat([p.reshape(-1).to(parameters[0].device, dtype) for p in parameters])
        start, parts, first = actual.clone(), [], 0
        for block in (block for group in groups for block in blocks_of(group["prox"], _size(group))):
            parts.append(Part(block, first, start))
            parts[-1].move_in(start[parts[-1].place])
            first += block.size
        rounding = max(1e-5, *(8 * torch.finfo(p.dtype).eps for p in parameters))
        rule, usual_lrs = Rule(start, parts, rounding), [0.0] * len(groups)
        if saved is not None:
            load = rule.load if "average" in saved else rule.load_block_steps
            load(saved)
            for number, lr in enumerate(saved.get("usual_lrs", [])):
                usual_lrs[number] = lr
            known = slice(len(saved["point"]))
            actual[known] = rule.answer()[known]
        self._rule = rule
        self._usual_lrs = usual_lrs  # each group's mean, with the weights of the average
        self._shown = actual  # what the parameters were last known to hold, before any rounding to their type
        self._g, self._old = torch.empty_like(start), torch.empty_like(start)
        return rule

    def _evaluate(
        self, closure: Callable[[], Any], z: torch.Tensor, moving: list[_Place], gradient: torch.Tensor
    ) -> tuple[Any, set[torch.Tensor]]:
        """Writes G at z into `gradient`. Returns the loss, and those of the moving parameters that it depends on."""
        for _, p, at in moving:
            p.copy_(z[at].view_as(p))
        self.zero_grad()
        with torch.enable_grad():
            loss = closure()
        if all(p.grad is None for _, p, _ in self._places()):
            raise InputError("the closure left no gradient; it must call backward() on the loss")
        reached = {p for _, p, _ in moving if p.grad is not None}
        for group, p, at in self._places():
            if p.grad is None or p not in reached:
                gradient[at] = 0
                continue
            gradient[at].view_as(p).copy_(p.grad.to_dense())
            if group["maximize"]:
                gradient[at].neg_()
            if weight_decay := _amount(group, "weight_decay"):
                gradient[at].add_(z[at], alpha=weight_decay)
        return loss, reached

    def _tell(self, rule: Rule, reached: set[torch.Tensor]) -> None:
        # An iterate counts in the average in proportion to its lr, so that a constant lr leaves the weights alone.
        lrs = [_amount(group, "lr") for group in self.param_groups]
        weight = rule.pacing.averaging or 1.0
        usual_lrs = [
            usual + weight * (lr - usual) if usual else lr for usual, lr in zip(self._usual_lrs, lrs, strict=True)
        ]
        paces = {
            id(group): (lr, ratio(lr, usual))
            for group, lr, usual in zip(self.param_groups, lrs, usual_lrs, strict=True)
        }
        stretches: list[Stretch] = []
        for group, p, at in self._places():
            pace = paces[id(group)] if p in reached else (0.0, 0.0)
            joins = bool(stretches) and stretches[-1][1:] == pace
            stretches.append(Stretch(slice(stretches.pop().place.start, at.stop) if joins else at, *pace))
        for part in rule.parts:
            if part.is_coupled and any(part.place.start < s.place.start < part.place.stop for s in stretches):
                raise InputError(
                    f"only some of the parameters of a {part.kind} have a gradient, but they move together"
                )

        rule.tell(self._g, self._old if rule.steps > 0 else self._old.copy_(self._g), stretches)
        answer = rule.answer()
        for at, rate, _ in stretches:
            if rate == 0 and answer is not rule.average:
                answer[at] = self._shown[at]
        self._shown, self._usual_lrs = answer, usual_lrs

    def _follow_edits(self, rule: Rule) -> None:
        """As with any optimizer, a parameter that was changed between steps goes on from its new value."""
        for _, p, at in self._places():
            shown = self._shown[at].view_as(p).to(p)
            if not torch.equal(p, shown):
                values = p.reshape(-1).to(self._shown)
                edited = (p != shown).reshape(-1).to(values.device)
                rule.overwrite(at, edited, values)
                self._shown[at] = values
