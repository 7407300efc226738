"""The resident `nbpair jupyter`, which answers each line of JSON with one. See src/commands/jupyter/protocol.ts."""

import asyncio
import contextlib
import json
import logging
import subprocess
from typing import Any, TypedDict

from .. import node

LONGEST_ANSWER_SECONDS = 30


class Question(TypedDict):
    id: str
    kind: str
    title: str
    places: list[dict[str, Any]]
    note: str
    choices: list[str]


class Answer(TypedDict, total=False):
    failure: str
    #: The failure is that nbpair did not answer.
    isUnavailable: bool
    isTaken: bool
    notices: list[str]
    files: list[str]
    watched: list[str]
    question: Question
    isPostponed: bool
    isBehind: bool
    isCurrent: bool
    isHeld: bool
    isOutdated: bool
    notebook: str
    newOutputs: list[int]
    base: str
    moves: list[dict[str, str]]
    trust: list[dict[str, Any]]


class Unavailable(Exception):
    """nbpair gave no answer. The message says what to do."""


class Process:
    """Started when it is first needed, and again if it has died. It ends when Jupyter does, with its input."""

    def __init__(self, folder: str, log: logging.Logger) -> None:
        self._folder = folder
        self._log = log
        self._child: subprocess.Popen[bytes] | None = None
        self._turn = asyncio.Lock()

    async def ask(self, action: str, file: str, **details: str | bool | None) -> Answer:
        given = {name: value for name, value in details.items() if value is not None}
        request = json.dumps({**given, "action": action, "file": file}).encode() + b"\n"
        # A caller that is cancelled must not leave its answer for the next one to read.
        return await asyncio.shield(self._in_turn(request))

    def start(self) -> subprocess.Popen[bytes]:
        if self._child and self._child.poll() is None:
            return self._child
        if self._child:
            self._log.info("nbpair ended with status %s, and is started again.", self._child.returncode)
        words = node.command("jupyter")
        if words is None:
            raise Unavailable(f"{node.NO_NODE} Until then, saving syncs nothing.")
        try:
            # In a session of its own, so that it outlasts a Ctrl-C that Jupyter only asks about.
            self._child = subprocess.Popen(
                words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=self._folder, start_new_session=True
            )
        except OSError as error:
            raise Unavailable(f"nbpair cannot be started: {error}. Check that `nbpair --version` works.") from error
        return self._child

    async def _in_turn(self, request: bytes) -> Answer:
        async with self._turn:
            child = self.start()
            watchdog = asyncio.get_running_loop().call_later(LONGEST_ANSWER_SECONDS, child.kill)
            try:
                # In a thread, since the event loop that Jupyter uses on Windows cannot run programs.
                return await asyncio.to_thread(_exchange, child, request)
            finally:
                watchdog.cancel()


def _exchange(child: subprocess.Popen[bytes], request: bytes) -> Answer:
    assert child.stdin and child.stdout
    try:
        child.stdin.write(request)
        child.stdin.flush()
        answer: Answer = json.loads(child.stdout.readline())
        return answer
    except (OSError, ValueError) as error:
        child.kill()
        with contextlib.suppress(OSError):
            child.stdin.close()
        child.wait()
        raise Unavailable(
            "nbpair gave no answer, so a pair may be out of step. It is started again at the next save. "
            "If that does not help, run `nbpair sync` in a terminal to see why."
        ) from error
