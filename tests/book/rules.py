"""The rules that keep a page's prose, code and outputs together. Each yields what is wrong."""

import html
import re
from decimal import Decimal

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from tools.pages import HANGUL, TITLE_SEPARATOR, language, source, tags

MARKDOWN = MarkdownIt("commonmark").enable("table").use(dollarmath_plugin)
NUMBER = re.compile(
    r"(?:(?<![\w)}\]|])[-−])?(?<![\d.])(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?(?:e[-+]\d+)?"
)
# Cross-references, link targets and subscripts
NOT_QUANTITIES = re.compile(
    r"(?:연습|정리|Exercises?|Theorem|[Ss]ections?) \d+(?:\.\d+)+|\d+\.\d+절|\]\([^)]*\)|_\{\d+\}"
)
SPELLED = "zero one two three four five six seven eight nine ten eleven twelve".split()  # noqa: SIM905
ORDINALS = "- first second third fourth fifth sixth seventh eighth ninth tenth - twelfth".split()  # noqa: SIM905
MONTHS = "- jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905
LARGEST_COUNT = 16  # lags, orders and chapter numbers are not results
LEVELS = {1, 5, 10, 95, 99}  # nor are these percentages


def where(cell):
    return repr(source(cell)[:50])


def outputs(cell):
    return cell.get("outputs", [])


def figures(cell):
    return [o for o in outputs(cell) if any(k.startswith("image/") for k in o.get("data", {}))]


def numbers(text):
    found = NUMBER.findall(NOT_QUANTITIES.sub(" ", text).replace("{,}", ","))
    return {Decimal(number.replace(",", "").replace("−", "-")) for number in found}


def shown(cell):
    """The text of a cell's outputs, as the site shows it."""
    for output in outputs(cell):
        data = output.get("data", {})
        if "text/html" in data:
            markup = re.sub(
                r"<style.*?</style>|<[^>]*>", " ", "".join(data["text/html"]), flags=re.S
            )
            yield html.unescape(markup)
        elif output not in figures(cell):
            yield "".join(output.get("text", data.get("text/plain", "")))


def every_cell_ran(cells):
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    for position, cell in enumerate(code, start=1):
        if cell["execution_count"] != position:
            yield f"{where(cell)} was not run in order from a fresh kernel"
        if skipping := [t for t in tags(cell) if t.startswith(("nbval", "raises", "skip"))]:
            yield f"{where(cell)} escapes nbval by {skipping}"
        if re.search("NBVAL_|PYTEST_VALIDATE", source(cell)):
            yield f"{where(cell)} escapes nbval by a comment"


def no_warning_is_shown(cells):
    for cell in cells:
        for output in outputs(cell):
            if output["output_type"] == "error" or output.get("name") == "stderr":
                yield f"{where(cell)} shows a warning or an error"


def prose_is_paired(cells):
    blank = {"metadata": {}, "source": ""}
    for before, cell, after in zip([blank, *cells], cells, [*cells[1:], blank], strict=False):
        lang, text = language(cell), source(cell).strip()
        partner, wanted = (after, "en") if lang == "ko" else (before, "ko")
        if lang and (
            language(partner) != wanted or set(tags(cell)) ^ set(tags(partner)) != {"ko", "en"}
        ):
            yield f"{where(cell)} lacks its {wanted} half"
        if lang and not re.search(HANGUL if lang == "ko" else "[A-Za-z]", text):
            yield f"{where(cell)} has no text in its language"
        if lang and re.search(r"^#|\$\$", text, re.M):
            yield f"{where(cell)} holds a heading or equation, which needs a cell of its own"
        if cell["cell_type"] == "markdown" and not lang and "shared" not in tags(cell):
            heading = re.fullmatch(rf"#+ .+{re.escape(TITLE_SEPARATOR)}[^가-힣\n]+", text)
            if not heading and not re.fullmatch(r"\$\$[^$]+\$\$", text):
                yield f"{where(cell)} is untagged, but no two-language heading or equation"


def pairs_quote_the_same_numbers(cells):
    for korean, english in zip(cells, cells[1:], strict=False):
        if (language(korean), language(english)) == ("ko", "en"):
            ours, theirs = numbers(source(korean)), numbers(source(english))
            words = re.findall("[a-z]+", source(english).lower())
            spelled = {names.index(w) for names in (SPELLED, ORDINALS) for w in words if w in names}
            spelled |= {MONTHS.index(w[:3]) for w in words if w[:3] in MONTHS}
            if differing := (ours - theirs - spelled) | (theirs - ours):
                yield f"{where(english)} and its Korean differ in {sorted(map(str, differing))}"


def sections(cells):
    """Split at each second-level heading and each exercise."""
    section = []
    for cell in cells:
        if source(cell).startswith("## ") or {"exercise", "ko"} <= set(tags(cell)):
            yield section
            section = []
        section.append(cell)
    yield section


def quoted_results_are_shown(cells):
    """A number in prose is in its section's outputs, or is an input, or is declared as given."""
    for section in sections(cells):
        results = numbers(" ".join(text for cell in section for text in shown(cell)))
        results |= {100 * result for result in results}
        inputs = set()
        for cell in section:
            inputs |= {Decimal(str(value)) for value in cell["metadata"].get("given", [])}
            if cell["cell_type"] == "code":
                code = re.sub(r"^\s*assert .*|#.*", "", source(cell), flags=re.M)
                inputs |= numbers(re.sub(r"(?<=\d)_(?=\d)", "", code))
        inputs = {abs(value) for value in inputs}
        for cell in section:
            if language(cell) and "references" not in tags(cell):
                percentages = numbers(" ".join(re.findall(r"[\d.]+(?=%)", source(cell))))
                for quoted in sorted(numbers(source(cell))):
                    plain = quoted in LEVELS if quoted in percentages else _is_count_or_year(quoted)
                    if not plain and not _is_backed(quoted, results, inputs):
                        yield f"{where(cell)} quotes {quoted}, which no output in its section shows"


def _is_count_or_year(quoted):
    whole = quoted.as_tuple().exponent == 0
    return whole and (abs(quoted) <= LARGEST_COUNT or 1600 <= quoted <= 2100)


def _is_backed(quoted, results, inputs):
    half = Decimal(5).scaleb(quoted.as_tuple().exponent - 1)
    return abs(quoted) in inputs or any(
        abs((result if quoted < 0 else abs(result)) - quoted) <= half for result in results
    )


def markdown_renders_cleanly(cells):
    for cell in cells:
        if cell["cell_type"] == "markdown":
            for block in MARKDOWN.parse(source(cell)):
                text = " ".join(t.content for t in block.children or [] if t.type == "text")
                if stray := re.search(r"\*|\$|(?<![A-Za-z])_|~.*~", text):
                    yield f"{where(cell)} leaves a stray {stray[0]!r}"


def figures_have_alt_text(cells):
    for cell in cells:
        alt = cell["metadata"].get("mystnb", {}).get("image", {}).get("alt", "")
        korean, _, english = alt.partition(TITLE_SEPARATOR)
        if figures(cell) and not (HANGUL.search(korean) and english):
            yield f"{where(cell)} has a figure without alt text in both languages"
        if len(figures(cell)) != bool(alt):
            yield f"{where(cell)} must have one figure for its one alt text"


def exercises_have_folded_solutions(cells):
    for cell, after in zip(cells, [*cells[1:], cells[0]], strict=True):
        if {"exercise", "en"} <= set(tags(cell)) and not {"exercise", "solution"} & {*tags(after)}:
            yield f"{where(cell)} has no solution"
        folded = cell["metadata"].get("jupyter", {})
        if "solution" in tags(cell) and not (
            folded.get("source_hidden") and (folded.get("outputs_hidden") or not outputs(cell))
        ):
            yield f"{where(cell)} is not folded in JupyterLab"


TEXT_RULES = [prose_is_paired, pairs_quote_the_same_numbers, markdown_renders_cleanly]
NOTEBOOK_RULES = [
    *TEXT_RULES,
    every_cell_ran,
    no_warning_is_shown,
    quoted_results_are_shown,
    figures_have_alt_text,
    exercises_have_folded_solutions,
]
