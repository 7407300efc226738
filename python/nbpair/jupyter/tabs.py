"""What the server knows of each tab that shows a notebook."""

import asyncio
import os
import time
import uuid
from collections import OrderedDict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from .process import Question

# A tab's id travels in the notebook's metadata, which every client sends back. It is never written to a file.
ID_KEY = "nbpair_tab"
MOST_TABS = 200
#: An offer holds a whole notebook, and is taken or passed over within moments.
LONGEST_OFFER_SECONDS = 60

Notebook = dict[str, Any]
Stamps = dict[str, tuple[int, int, int, int] | None]


@dataclass
class Tab:
    file: str
    #: nbpair's account of the version that it last loaded or saved. An unpaired .ipynb has none.
    base: str | None = None
    #: The files of its pair. Empty if it is unpaired.
    files: list[str] = field(default_factory=list)
    #: The files of git's that change with the branch.
    watched: list[str] = field(default_factory=list)
    #: All of these as they were before nbpair last compared them with the tab.
    stamps: Stamps = field(default_factory=dict)
    #: What nbpair found then. src/commands/jupyter/protocol.ts says what each means.
    is_behind: bool = False
    is_current: bool = False
    is_held: bool = False
    #: False while nbpair fails on its file, or does not answer.
    is_readable: bool = True
    #: True if this server has not heard of it before, as after a restart.
    is_unknown: bool = False
    question: Question | None = None
    notices: list[str] = field(default_factory=list)
    turn: asyncio.Lock = field(default_factory=asyncio.Lock)
    offer: "Offer | None" = None

    def stamps_now(self) -> Stamps:
        return stamps_of([self.file, *self.files, *self.watched])

    def merges_saves(self) -> bool:
        return self.base is not None and self.is_readable

    def may_overwrite_its_file(self) -> bool:
        return self.is_current and stamps_of([self.file, *self.watched]).items() <= self.stamps.items()


@dataclass
class Offer:
    """What a tab was told to show. It may have been typed in meanwhile, so that version is a tab of its own."""

    successor: Tab
    notebook: str
    #: Windows that share a notebook must not each make the same edits in it.
    window: str
    made: float = field(default_factory=time.monotonic)

    def age(self) -> float:
        return time.monotonic() - self.made


class Tabs:
    """No client says when it closes a tab, so the ones that were not heard of for longest are forgotten."""

    def __init__(self) -> None:
        self._by_id: OrderedDict[str, Tab] = OrderedDict()

    def add(self, tab: Tab, tab_id: str | None = None) -> str:
        tab_id = tab_id or uuid.uuid4().hex
        self._by_id[tab_id] = tab
        for each in self._by_id.values():
            if each.offer and each.offer.age() > LONGEST_OFFER_SECONDS:
                each.offer = None
        if len(self._by_id) > MOST_TABS:
            self._by_id.popitem(last=False)
        return tab_id

    def find(self, tab_id: object, file: str) -> Tab | None:
        """None also for a tab of another file, as in Save As."""
        if not isinstance(tab_id, str):
            return None
        if tab_id not in self._by_id:
            self.add(Tab(file, is_unknown=True), tab_id)
        self._by_id.move_to_end(tab_id)
        tab = self._by_id[tab_id]
        return tab if tab.file == file else None

    def forget_first(self, tab_id: str) -> None:
        self._by_id.move_to_end(tab_id, last=False)

    def move(self, old: str, new: str) -> None:
        for tab in self._by_id.values():
            if tab.file == old or tab.file.startswith(old + os.sep):
                tab.file = new + tab.file.removeprefix(old)
                tab.files, tab.stamps = [], {}


def stamps_of(files: Iterable[str]) -> Stamps:
    stamps: Stamps = {}
    for file in files:
        try:
            stat = os.stat(file)
            stamps[file] = (stat.st_ino, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns)
        except OSError:
            stamps[file] = None
    return stamps
