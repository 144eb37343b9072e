import os
from collections.abc import Mapping
from typing import Any

from halpern import _native
from halpern._errors import InputError
from halpern._numbers import typed_text


class Method:
    """A method, from the text of a method file. It goes wherever a method's name does, and so does a file's path.

        mine = Method('''
            parameter H = 2 * L
            start
              z = z0
            step
              eta = 1 / (H * sqrt(t + 2))
              z = prox(z + (z0 - z) * 2 / (t + 2) - eta * sample(z), eta)
        ''', name="mine")
        solve(payoff, method=mine, set={"H": 3})
        certify_method(mine, at=10, sigma=1)

    A mistake raises InputError at once, with its line and column.
    """

    def __init__(self, text: str | os.PathLike[str], name: str | None = None) -> None:
        """In place of the text it takes a file's path, and then the name is the file's stem unless given."""
        if not isinstance(text, str | os.PathLike):
            raise TypeError(f"a Method is made from a text or a path, not from {type(text).__name__}")
        self.name = "method" if name is None else name
        if not self.name or not self.name.isprintable():
            raise InputError(f"the name is {name!r}, but must be one line of text")
        if isinstance(text, str) and ("\n" in text or "\r" in text or not text.endswith(".method")):
            self.text = text
            source = self._option_value()
        else:
            os.stat(text)  # for Python's own FileNotFoundError
            source = os.fsencode(text)
        stem, self.text, self.parameters, self.claims = _native.describe_method(source)
        if name is None:
            self.name = stem

    def _option_value(self) -> bytes:
        return f"{self.name}\n{self.text}".encode(errors="replace")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Method) and (self.name, self.text) == (other.name, other.text)

    def __hash__(self) -> int:
        return hash((self.name, self.text))

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"<Method {self.name!r}>"


def assignments(values: Any) -> list[bytes]:
    """The keyword `set`, as the command's NAME=VALUE."""
    if not isinstance(values, Mapping) or not all(isinstance(name, str) for name in values):
        raise InputError(f"set is {values!r}, but must be a dict from parameters' names to numbers")
    return [f"{name}={typed_text(value, name)}".encode() for name, value in values.items()]
