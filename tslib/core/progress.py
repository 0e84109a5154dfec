"""A progress bar for long loops."""

import sys
from collections.abc import Iterable, Iterator
from typing import TypeVar

from tslib.core.checks import flag

T = TypeVar("T")
_WIDTH = 30


def with_progress(items: Iterable[T], total: int, label: str, show: bool | None) -> Iterator[T]:
    """Yield the items, drawing a bar on standard error.

    With `show` None the bar appears in a terminal only, so that notebook output stays the same
    from run to run.
    """
    show = sys.stderr.isatty() if show is None else flag(show, "progress")
    try:
        for done, item in enumerate(items, start=1):
            if show:
                bar = "#" * (_WIDTH * done // total)
                print(f"\r{label} [{bar:<{_WIDTH}}] {done}/{total}", end="", file=sys.stderr)
            yield item
    finally:
        if show:
            print(file=sys.stderr)
