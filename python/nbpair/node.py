"""Starts the nbpair that this package carries."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

SCRIPT = Path(__file__).parent / "program" / "bin" / "nbpair.cjs"
NO_NODE = "nbpair needs Node 20 or later, and found no `node`. Install Node, or put it on the PATH."


def command(*args: str) -> list[str] | None:
    """None if there is no Node. One in Python's environment counts, whether or not that is activated."""
    node = shutil.which("node") or shutil.which("node", path=os.path.dirname(sys.executable))
    return [node, str(SCRIPT), *args] if node else None


def main() -> int:
    """The `nbpair` command."""
    words = command(*sys.argv[1:])
    if words is None:
        print(NO_NODE, file=sys.stderr)
        return 2
    if sys.platform == "win32":
        # There, exec would return to the shell before nbpair has ended.
        return subprocess.call(words)
    os.execv(words[0], words)
