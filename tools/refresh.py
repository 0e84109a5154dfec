"""Re-run notebooks and store their outputs: `python -m tools.refresh [NOTEBOOK ...]`."""

import argparse
import sys
import tempfile
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError
from traitlets.config import Config

from tools.pages import chapters

# The kernel's own sockets belong to ZeroMQ and never pass through this hook.
_GO_OFFLINE = """
def _offline(event, arguments):
    if event in ("socket.connect", "socket.getaddrinfo", "socket.gethostbyname", "socket.sendto"):
        raise OSError("A chapter must run offline.")
__import__("sys").addaudithook(_offline)
"""


def execute(path: Path) -> nbformat.NotebookNode:
    """Run a notebook alone, offline, in an empty folder; return it with fresh outputs."""
    notebook = nbformat.read(path, as_version=4)
    with tempfile.TemporaryDirectory() as folder:
        NotebookClient(
            notebook,
            config=Config(KernelManager={"transport_encryption": "auto"}),
            timeout=600,
            record_timing=False,
            coalesce_streams=True,
            extra_arguments=[f"--IPKernelApp.code_to_run={_GO_OFFLINE}"],
            resources={"metadata": {"path": folder}},
        ).execute()
    notebook.metadata["language_info"] = {"name": "python", "pygments_lexer": "ipython3"}
    return notebook


def main(arguments: list[str] | None = None) -> int:
    """Refresh the notebooks named, or all chapters. One that fails is left as it was."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebooks", nargs="*", type=Path)
    failed = False
    for path in parser.parse_args(arguments).notebooks or chapters():
        start = time.perf_counter()
        try:
            text = nbformat.writes(execute(path)) + "\n"
        except (CellExecutionError, CellTimeoutError, OSError, ValueError) as error:
            print(f"{path.name} is unchanged, because it failed:\n{error}", file=sys.stderr)
            failed = True
            continue
        draft = path.with_suffix(".tmp")
        draft.write_text(text, encoding="utf-8", newline="\n")
        draft.replace(path)
        print(f"{path.name}: {time.perf_counter() - start:.0f} s")
    return failed


if __name__ == "__main__":
    sys.exit(main())
