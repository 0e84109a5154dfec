"""The package installs and works away from the checkout."""

import doctest
import os
import shutil
import subprocess
import sys

import pytest

import tslib as ts
from tests.cases import ROOT

AIRLINE = """
import numpy as np, tslib as ts
fit = ts.fit_arima(np.log(ts.load("airpassengers")), (0, 1, 1), (0, 1, 1, 12))
print(ts.__file__, *fit.params.round(4), round(fit.loglik, 4), sep="|", end="|")
print(np.exp(fit.forecast(1).mean).round(1).item(), len([*map(ts.load, ts.catalog().index)]))
"""


def run(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_installs_with_its_data(tmp_path, route):
    source, target = tmp_path / "source", tmp_path / "site"
    for folder in ("tslib", "data"):
        shutil.copytree(ROOT / folder, source / folder, ignore=shutil.ignore_patterns("*.pyc"))
    for name in ("pyproject.toml", "README.md", "LICENSE.md"):
        shutil.copy(ROOT / name, source)
    if route == "wheel":
        run(sys.executable, "-m", "build", "--no-isolation", cwd=source)
        [requirement] = (source / "dist").glob("tslib_book-*.whl")
    else:
        git = "git", "-c", "user.name=test", "-c", "user.email=test@example.com"
        for arguments in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Copy"]):
            run(*git, *arguments, cwd=source)
        requirement = f"git+{source.as_uri()}"
    offline = "--no-index", "--no-deps", "--no-build-isolation"
    run(sys.executable, "-m", "pip", "install", *offline, "--target", target, requirement)
    environment = {**os.environ, "PYTHONPATH": str(target)}
    where, *values = run(sys.executable, "-c", AIRLINE, cwd=tmp_path, env=environment).split("|")
    assert where.startswith(str(target))
    assert values == ["0.4018", "0.5569", "244.6965", f"450.4 {len(ts.catalog())}\n"]


def test_import_loads_neither_matplotlib_nor_statsmodels():
    loaded = run(sys.executable, "-c", "import sys, tslib; print(*sys.modules)").split()
    assert not {"matplotlib", "statsmodels"} & set(loaded)


def test_docstring_examples_run():
    runner = doctest.DocTestRunner()
    for name in ts.__all__:
        for example in doctest.DocTestFinder().find(getattr(ts, name), name):
            runner.run(example)
    assert runner.tries and not runner.failures
