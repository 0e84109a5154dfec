"""Break a sound page in each way that the checks should notice."""

import socket
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from tests.book import rules
from tools import refresh


def prose(text, *tags):
    return new_markdown_cell(text, metadata={"tags": list(tags)})


def sound_page():
    alt = {"mystnb": {"image": {"alt": "꺾은선 | A line"}}}
    figure = new_output("display_data", {"image/png": "", "text/plain": "<Figure size 858x403>"})
    solution = new_code_cell("1", execution_count=3)
    solution.metadata = {"tags": ["solution"], "jupyter": {"source_hidden": True}}
    return [
        prose("## 제목 | Title"),
        new_code_cell("fit()", execution_count=1, outputs=[new_output("stream", text="0.4018")]),
        prose("**정상성**(stationarity)은 1월에 0.40이다.", "ko"),
        prose("It is 0.40 in January.", "en"),
        new_code_cell("plot()", execution_count=2, outputs=[figure], metadata=alt),
        prose("구하라.", "exercise", "ko"),
        prose("Find it.", "exercise", "en"),
        solution,
    ]


def requote(number):
    def change(cells):
        for cell in cells[2:4]:
            cell.source = cell.source.replace("0.40", number)

    return change


def hide_in_an_assert(cells):
    requote("0.77")(cells)
    cells[1].source += "\nassert x < 0.77"


FAULTS = [
    (rules.every_cell_ran, lambda c: c[1].update(execution_count=None)),
    (rules.every_cell_ran, lambda c: c[1].metadata.update(tags=["nbval-ignore-output"])),
    (rules.every_cell_ran, lambda c: c[1].update(source="# NBVAL_SKIP")),
    (rules.no_warning_is_shown, lambda c: c[1].outputs[0].update(name="stderr")),
    (rules.prose_is_paired, lambda c: c.pop(2)),
    (rules.prose_is_paired, lambda c: c.pop(3)),
    (rules.prose_is_paired, lambda c: c[2].update(source="Not translated.")),
    (rules.prose_is_paired, lambda c: c[0].update(source="## Title")),
    (rules.prose_is_paired, lambda c: c.append(prose("Untagged prose."))),
    (rules.pairs_quote_the_same_numbers, lambda c: c[3].update(source="0.4018 in January.")),
    (rules.pairs_quote_the_same_numbers, lambda c: c[3].update(source="It is 0.40 in July.")),
    (rules.quoted_results_are_shown, requote("0.41")),
    (rules.quoted_results_are_shown, requote("−0.40")),
    (rules.quoted_results_are_shown, requote("858")),
    (rules.quoted_results_are_shown, requote("4%")),
    (rules.quoted_results_are_shown, hide_in_an_assert),
    (rules.quoted_results_are_shown, lambda c: c.insert(2, prose("## 다른 절 | Elsewhere"))),
    (rules.markdown_renders_cleanly, lambda c: c[2].update(source="**정상성(stationarity)**은")),
    (rules.markdown_renders_cleanly, lambda c: c[2].update(source="**$x$**는")),
    (rules.markdown_renders_cleanly, lambda c: c[2].update(source="_기울임_은")),
    (rules.markdown_renders_cleanly, lambda c: c[2].update(source="1~2월과 7~8월")),
    (rules.figures_have_alt_text, lambda c: c[4].metadata.clear()),
    (rules.figures_have_alt_text, lambda c: c[4].metadata.mystnb.image.update(alt="A line")),
    (rules.exercises_have_folded_solutions, lambda c: c.pop()),
    (rules.exercises_have_folded_solutions, lambda c: c[-1].metadata.pop("jupyter")),
]


@pytest.mark.parametrize("rule, damage", FAULTS, ids=[rule.__name__ for rule, _ in FAULTS])
def test_rule_notices(rule, damage):
    cells = sound_page()
    assert not list(rule(cells))
    damage(cells)
    assert list(rule(cells))


def test_every_rule_has_a_fault():
    assert {rule for rule, _ in FAULTS} == set(rules.NOTEBOOK_RULES)


def save(folder, code):
    path = folder / "page.ipynb"
    nbformat.write(new_notebook(cells=[new_code_cell(code)]), path)
    return path


def test_nbval_notices_a_changed_output_and_refresh_mends_it(tmp_path, pytestconfig):
    def nbval():
        command = sys.executable, "-m", "pytest", "-c", pytestconfig.inipath, path
        return subprocess.run(command, capture_output=True).returncode

    path = save(tmp_path, "print(6 * 7)")
    assert refresh.main([str(path)]) == 0
    stored = path.read_text()
    path.write_text(stored.replace('"42\\n"', '"43\\n"'))
    assert nbval() == pytest.ExitCode.TESTS_FAILED
    assert refresh.main([str(path)]) == 0
    assert path.read_text() == stored
    assert nbval() == pytest.ExitCode.OK


def test_a_notebook_cannot_read_its_neighbours_and_is_kept_when_it_fails(tmp_path, capsys):
    path = save(tmp_path, "open('page.ipynb')")
    before = path.read_bytes()
    assert refresh.main([str(path)]) == 1
    assert "FileNotFoundError" in capsys.readouterr().err
    assert path.read_bytes() == before


def test_a_notebook_cannot_open_a_connection(tmp_path, capsys):
    with socket.create_server(("127.0.0.1", 0)) as server:
        path = save(tmp_path, f"import socket; socket.create_connection({server.getsockname()})")
        assert refresh.main([str(path)]) == 1
    assert "must run offline" in capsys.readouterr().err
