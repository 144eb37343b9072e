class InputError(ValueError):
    """Misuse or bad input. A numerical outcome, such as divergence, is a status and never an exception."""


class InputWarning(UserWarning):
    """Something in the input was skipped or assumed, or a fault did not stop the run."""
