"""The result of a hypothesis test."""

from dataclasses import dataclass

from scipy.special import chdtrc, chdtri

from tslib.core.checks import probability
from tslib.core.display import digits

LEVELS = (0.01, 0.05, 0.10)


@dataclass(frozen=True, repr=False, kw_only=True)
class HypothesisTest:
    """The result of a test.

    Attributes
    ----------
    name : str
        Which test it is.
    null : str
        The null hypothesis, in words.
    statistic, pvalue : float
        The test statistic and its p-value.
    critical : dict
        Critical values, keyed by the levels 0.01, 0.05 and 0.10.
    df : int or None
        Degrees of freedom, where the test has them.
    """

    name: str
    null: str
    statistic: float
    pvalue: float
    critical: dict[float, float]
    df: int | None = None

    def reject(self, alpha: float = 0.05) -> bool:
        """Say whether the p-value is below the significance level `alpha`."""
        return self.pvalue < probability(alpha, "alpha")

    def __repr__(self) -> str:
        rows = {
            "null": self.null,
            "statistic": digits(self.statistic) + ("" if self.df is None else f" (df {self.df})"),
            "p-value": "< 0.0001" if self.pvalue < 1e-4 else f"{self.pvalue:.4f}",
            "critical": ", ".join(f"{digits(c)} ({a:.0%})" for a, c in self.critical.items()),
            "at 5%": "reject the null" if self.reject() else "do not reject the null",
        }
        return "\n".join([self.name, *(f"  {key:<10} {text}" for key, text in rows.items())])


def chi_squared_test(name: str, null: str, statistic: float, df: int) -> HypothesisTest:
    """Compare a statistic with the upper tail of χ²(df)."""
    return HypothesisTest(
        name=name,
        null=null,
        statistic=float(statistic),
        pvalue=float(chdtrc(df, statistic)),
        critical={level: float(chdtri(df, level)) for level in LEVELS},
        df=df,
    )
