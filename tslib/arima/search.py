"""Find the ARMA coefficients at which a likelihood or a sum of squares is best."""

from collections.abc import Callable

import numpy as np

from tslib.arima.likelihood import Profile
from tslib.arima.orders import Orders
from tslib.arima.sample import Design
from tslib.arima.starts import further_starts, hannan_rissanen
from tslib.core.optimize import Minimum, minimize_squares

Objective = Callable[[Orders, np.ndarray, np.ndarray, np.ndarray], Profile]

_SCREEN_LENGTH = 2_000  # rival starts are compared on this many values
_SCREEN_TOLERANCE = 1e-3


def best_coefficients(
    objective: Objective, orders: Orders, design: Design, quick: bool
) -> tuple[np.ndarray, bool]:
    """Search from each start and polish the best; say whether that converged.

    A `quick` search uses one start and stops early: enough to rank models, not to report one.
    """

    def search(x: np.ndarray, length: int, tolerance: float) -> Minimum:
        columns = np.asfortranarray(design.columns[:length])
        gaps = design.gaps[design.gaps < length + orders.lost]

        def errors(x: np.ndarray) -> np.ndarray:
            return objective(orders, orders.constrain(x), columns, gaps).scaled_errors

        return minimize_squares(errors, x, tolerance)

    n, first = len(design.columns), hannan_rissanen(orders, design.columns[:, 0])
    guesses = [first] if quick else [first, *further_starts(orders, first)]
    if len(design.gaps) > n / 4:  # regular gaps can hide every short lag, and leave `first` at zero
        guesses.append(np.full(len(first), 0.3))
    starts = [orders.unconstrain(guess) for guess in guesses]
    if len(starts) > 1:
        length = max(_SCREEN_LENGTH, 10 * (orders.degree(True) + orders.degree(False)))
        screened = [search(x, length, _SCREEN_TOLERANCE) for x in starts]
        winner = min(screened, key=lambda found: found.value)
        if n <= length:
            starts = [winner.x]
        else:  # a short stretch can mislead, so the start from the whole series stays in
            starts = [starts[0]] + [winner.x] * (winner.value < screened[0].value - 0.01)
    tolerance = _SCREEN_TOLERANCE if quick else 1e-10
    best = min((search(x, n, tolerance) for x in starts), key=lambda found: found.value)
    return orders.constrain(best.x), best.converged
