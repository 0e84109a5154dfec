"""The shape of a seasonal ARIMA model, and the map from its coefficients to its polynomials."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from tslib.core import polynomial
from tslib.core.checks import MAX_DEGREE, count
from tslib.core.errors import InputError
from tslib.core.timeindex import spacing

_MAX_ORDER = 50
_MAX_DIFFERENCES = 3


@dataclass(frozen=True)
class Factor:
    """One of φ(B), θ(B), Φ(Bˢ) and Θ(Bˢ), and where its coefficients sit among all of them."""

    name: str
    is_ar: bool
    period: int
    where: slice

    def polynomial(self, coefs: np.ndarray) -> np.ndarray:
        """Return the factor as a polynomial in B."""
        return polynomial.lag_polynomial(coefs[self.where], self.period)

    def roots(self, coefs: np.ndarray) -> np.ndarray:
        """Return the factor's roots in its own variable, B or Bˢ."""
        return polynomial.roots(polynomial.lag_polynomial(coefs[self.where]))


@dataclass(frozen=True)
class Orders:
    """ARIMA(p, d, q)(P, D, Q)ₛ."""

    p: int
    d: int
    q: int
    P: int = 0
    D: int = 0
    Q: int = 0
    s: int = 1

    @classmethod
    def parse(cls, order: Any, seasonal: Any, index: pd.Index) -> Orders:
        """Check a user's `order` and `seasonal`; the index may supply the period."""
        regular = _triple(_items(order, "order", "(p, d, q)", (3,)), "pdq")
        if seasonal is None:
            return cls(*regular)
        items = _items(seasonal, "seasonal", "(P, D, Q, s)", (3, 4))
        triple = _triple(items, "PDQ")
        if not any(triple):
            return cls(*regular)
        s = items[3] if len(items) == 4 else spacing(index).period
        if s is None:
            raise InputError("The index shows no seasonal period. Give seasonal as (P, D, Q, s).")
        why = f"s times a seasonal order may be at most {MAX_DEGREE:,}"
        return cls(*regular, *triple, count(s, "The period s", 2, MAX_DEGREE // max(triple), why))

    @cached_property
    def factors(self) -> list[Factor]:
        """The factors that the model has, in the order of its coefficients."""
        found, start = [], 0
        for name, size in {"phi": self.p, "theta": self.q, "Phi": self.P, "Theta": self.Q}.items():
            if size:
                period = self.s if name.istitle() else 1
                found.append(
                    Factor(name, name.lower() == "phi", period, slice(start, start + size))
                )
                start += size
        return found

    @cached_property
    def labels(self) -> list[str]:
        """The names of the AR and MA coefficients."""
        return [
            f"{f.name}{j + 1}" for f in self.factors for j in range(f.where.stop - f.where.start)
        ]

    @cached_property
    def differencing(self) -> np.ndarray:
        """(1 − B)ᵈ(1 − Bˢ)ᴰ."""
        return polynomial.differencing(self.d, self.D, self.s)

    @property
    def lost(self) -> int:
        """How many values differencing uses up."""
        return self.d + self.s * self.D

    def polynomials(self, coefs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return φ(B)Φ(Bˢ) and θ(B)Θ(Bˢ)."""
        products = {True: _ONE, False: _ONE}
        for factor in self.factors:
            own, other = factor.polynomial(coefs), products[factor.is_ar]
            products[factor.is_ar] = own if other is _ONE else np.convolve(own, other)
        return products[True], products[False]

    def constrain(self, x: np.ndarray) -> np.ndarray:
        """Map any real vector to stationary and invertible coefficients.

        Each entry becomes a partial autocorrelation: by tanh for AR, and by the sine for MA,
        whose best value often lies on the unit circle, which tanh never reaches.
        """
        coefs: list[float] = []
        for factor in self.factors:
            squash = np.tanh if factor.is_ar else np.sin
            coefs += polynomial.from_partials(squash(x[factor.where]))
        return np.array(coefs)

    def unconstrain(self, coefs: np.ndarray) -> np.ndarray:
        """Invert `constrain`, first pushing any root near or inside the unit circle outward."""
        x = np.zeros(len(coefs))
        for factor in self.factors:
            own = coefs[factor.where]
            while (partials := polynomial.to_partials(own)) is None or abs(partials).max() > 0.98:
                own = own * 0.97 ** np.arange(1, len(own) + 1)
            x[factor.where] = np.arctanh(partials) if factor.is_ar else np.arcsin(partials)
        return x

    def __str__(self) -> str:
        seasonal = f"({self.P},{self.D},{self.Q})[{self.s}]" if self.s > 1 else ""
        return f"ARIMA({self.p},{self.d},{self.q}){seasonal}"


_ONE = np.ones(1)


def _items(value: Any, name: str, form: str, lengths: tuple[int, ...]) -> list[Any]:
    if not isinstance(value, tuple | list | np.ndarray) or len(value) not in lengths:
        raise InputError(f"{name} must be {form}, not {value!r}.")
    return list(value)


def _triple(items: list[Any], letters: str) -> tuple[int, int, int]:
    return (
        count(items[0], f"The order {letters[0]}", 0, _MAX_ORDER),
        count(items[1], f"The order {letters[1]}", 0, _MAX_DIFFERENCES),
        count(items[2], f"The order {letters[2]}", 0, _MAX_ORDER),
    )
