"""The blocks of r, and their proxes on tensors."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np
import torch
from torch import Tensor

from halpern import _native
from halpern._ask_tell import AskTell
from halpern._bridge import Bridge
from halpern._errors import InputError
from halpern._numbers import from_text, unpack
from halpern.prox import Prox, _Block

GroupProx: TypeAlias = Prox | Callable[[Tensor, float], Any] | None


def _side(texts: tuple[str, ...], like: Tensor) -> Tensor:
    return like.new_tensor([float(text if text.endswith("inf") else from_text(text)) for text in texts])


def _project_onto_simplex(z: Tensor) -> None:
    z -= z.max()
    sums = z.sort(descending=True).values.cumsum(0)
    z -= ((sums - 1) / torch.arange(1, len(z) + 1, device=z.device)).max()
    z.clamp_(min=0)


class Part:
    """`place` is where its coordinates lie among those of `like`. A block's function takes and gives a tensor."""

    def __init__(self, block: _Block, first: int, like: Tensor) -> None:
        self.block, self.size, self.place = block, block.size, slice(first, first + block.size)
        self.kind = "box" if block.kind == "nonnegative" else block.kind
        self.is_separable = self.kind in ("free", "box", "l1")
        self.is_coupled = self.kind in ("simplex", "ball", "treeplex")  # a function may be neither
        self.parameter = float(from_text(block.parameter))
        self.lower = _side(block.lower or ("0" if block.kind == "nonnegative" else "-inf",), like)
        self.upper = _side(block.upper or ("inf",), like)

    def free(self) -> Tensor:
        """Whether r leaves a coordinate alone."""
        return self.lower.isinf() & self.upper.isinf() & (self.kind in ("free", "box"))

    def move_in(self, z: Tensor) -> None:
        """Moves a start into the domain, just as the library does."""
        if self.kind not in ("free", "l1", "custom"):
            z.copy_(torch.tensor(AskTell(Prox(self.block), start=z.cpu().double().numpy()).point))

    def prox(self, z: Tensor, steps: Tensor) -> None:
        """In place. Unless the part is separable, its steps are equal."""
        if self.kind == "box":
            z.clamp_(self.lower, self.upper)
        elif self.kind == "l1":
            z -= z.clamp(-self.parameter * steps, self.parameter * steps)
        elif self.kind == "simplex":
            _project_onto_simplex(z)
        elif self.kind == "ball":
            length = z.norm()
            z *= torch.where(length > self.parameter, self.parameter / length, 1)
        elif self.kind == "treeplex":
            projected = _native.prox_of_start(Bridge(Prox(self.block), z.cpu().double().numpy()))
            z.copy_(torch.tensor(unpack(projected, 0)))
        elif self.block.function is not None:
            widest = torch.float32 if z.device.type == "mps" else torch.float64
            moved = torch.as_tensor(self.block.function(z.to(widest, copy=True), float(steps[0])), dtype=widest)  # type: ignore[arg-type, unused-ignore]
            if moved.numel() != self.size or not moved.isfinite().all():
                raise InputError(f"the prox's value must be {self.size} finite numbers")
            z.copy_(moved.reshape(-1))


def _on_tensors(block: _Block) -> _Block:
    """prox.custom's function takes an array."""
    function = block.function
    if function is None:
        AskTell(Prox(block))  # refuses an empty set
        return block
    return replace(block, function=lambda z, step: np.array(function(torch.as_tensor(z).cpu().numpy(), step), float))


def blocks_of(prox: GroupProx, size: int) -> tuple[_Block, ...]:
    if prox is None or callable(prox):
        function: Any = prox
        return (_Block("free" if prox is None else "custom", size, function=function),) if size else ()
    if not isinstance(prox, Prox):
        raise TypeError("a prox must come from halpern.prox, as simplex(3) does, or be a function of z and the step")
    if prox.size != size:
        raise InputError(f"a group's parameters have {size} entries, but its prox has {prox.size} coordinates")
    return tuple(map(_on_tensors, prox._blocks))
