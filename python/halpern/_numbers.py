"""Numbers on their way to and from the library. native/vector_bytes.hpp is the other end."""

import math
import numbers
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from halpern._errors import InputError

Number: TypeAlias = int | float | str | Fraction | Decimal | np.integer[Any] | np.floating[Any]
Array: TypeAlias = NDArray[Any]

DOUBLE_BITS = 53
_DECIMAL = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
NUMBER = re.compile(f"{_DECIMAL}(?:/{_DECIMAL})?")
NOT_FINITE = ("inf", "-inf", "nan")


def exact_text(value: Any, what: str) -> str:
    """The number without loss, or one of NOT_FINITE. A float is the binary number that it is."""
    if isinstance(value, str):
        text = value.strip()
        if not NUMBER.fullmatch(text) and text not in NOT_FINITE:
            raise InputError(f"{what} is {value[:40]!r}, but must be a number such as 0.1, 1e-6 or 1/3")
        return text
    if isinstance(value, float):
        value = Decimal.from_float(value)
    if isinstance(value, Decimal):
        return str(value) if value.is_finite() else "nan" if value.is_nan() else str(float(value))
    if isinstance(value, np.floating) and not np.isfinite(value):
        return str(float(value))
    # Through Decimal, since str refuses an int of more than 4300 digits.
    if isinstance(value, numbers.Integral | np.bool_):
        return str(Decimal(int(value)))
    if hasattr(value, "as_integer_ratio"):
        return "/".join(str(Decimal(int(part))) for part in value.as_integer_ratio())
    raise InputError(f"{what} is of the type {type(value).__name__}, but must be a real number")


def typed_text(value: Any, what: str) -> str:
    """The same, but a float is the decimal that it prints as: 0.1 is 1/10."""
    if isinstance(value, bool | np.bool_):
        raise InputError(f"{what} is {value}, but must be a number")
    return repr(float(value)) if isinstance(value, float) else exact_text(value, what)


def finite_text(value: Any, what: str) -> str:
    text = typed_text(value, what)
    if text in NOT_FINITE:
        raise InputError(f"{what} is {text}, but must be finite")
    return text


def from_text(text: str) -> Decimal | Fraction:
    numerator, _, denominator = text.partition("/")
    return Fraction(Decimal(numerator)) / Fraction(Decimal(denominator)) if denominator else Decimal(text)


def as_array(values: Any, what: str, exact: bool) -> Array:
    """An array of bools, integers or floats of up to 64 bits, or else of objects. What is masked becomes NaN."""
    if isinstance(values, np.ma.MaskedArray):
        values = np.ma.filled(values.astype(values.dtype if values.dtype.kind in "fc" else object), math.nan)
    try:
        # NumPy would round a list's long integers to go with its floats, and print its floats to go with its strings.
        array = np.asarray(values)
        if isinstance(values, list | tuple) and (exact or array.dtype.kind == "U"):
            array = np.asarray(values, dtype=object)
    except ValueError:
        raise InputError(f"{what} has rows of different lengths") from None
    if array.dtype.kind not in "biufOU":
        raise InputError(f"{what} holds {array.dtype}, but must hold real numbers")
    return array if array.dtype.kind in "biuf" and array.itemsize <= 8 else array.astype(object)


def as_vector(values: Any, size: int | None, what: str, exact: bool) -> Array:
    array = as_array(values, what, exact)
    if array.ndim == 0 and array.dtype == object and not isinstance(values, numbers.Number | str):
        raise InputError(f"{what} is {'None' if values is None else type(values).__name__}, but must be a vector")
    if array.ndim == 0 and size == 1:
        return array.reshape(1)
    if array.ndim != 1 or size not in (None, len(array)):
        raise InputError(f"{what} has the shape {array.shape}, but must have ({'n' if size is None else size},)")
    return array


def exact_texts(vector: Array, what: str) -> list[str]:
    return [exact_text(value, f"an entry of {what}") for value in vector.tolist()]


def pack(values: Any, size: int, what: str, bits: int) -> bytes:
    """A vector for the library, in double if bits is 0."""
    if bits == 0 and type(values) is np.ndarray and values.dtype == np.float64 and values.shape == (size,):
        return values.tobytes()
    vector = as_vector(values, size, what, exact=bits > 0)
    if bits > 0:
        return " ".join(exact_texts(vector, what)).encode()
    if vector.dtype == object:
        vector = np.array([float(from_text(text)) for text in exact_texts(vector, what)])
    return vector.astype(np.float64).tobytes()


def unpack(packed: bytes, bits: int) -> Array:
    if bits == 0:
        return np.frombuffer(bytearray(packed))
    return np.array([Decimal(word) for word in packed.decode().split()], dtype=object)
