"""What the server knows of each tab that shows a paired notebook or a text notebook."""

import asyncio
import json
import os
import uuid
from collections import OrderedDict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from .process import Question

# A tab's id travels in the notebook's metadata, which every client sends back. It is never written to a file.
ID_KEY = "nbpair_tab"
MOST_TABS = 200

Notebook = dict[str, Any]
Stamps = dict[str, tuple[int, int, int, int] | None]


@dataclass
class Tab:
    file: str
    #: The version that it last loaded or saved, without outputs. None if it was opened before this server started.
    base: str | None = None
    #: The files of its pair. Empty if it is unpaired.
    files: list[str] = field(default_factory=list)
    #: The files as they were before nbpair last compared them with the tab.
    stamps: Stamps = field(default_factory=dict)
    #: Whether all of them held `base` then.
    is_agreed: bool = False
    #: False while nbpair fails on its file, or does not answer.
    is_readable: bool = True
    question: Question | None = None
    overruled: Question | None = None
    notices: list[str] = field(default_factory=list)
    turn: asyncio.Lock = field(default_factory=asyncio.Lock)

    def is_behind(self) -> bool:
        return self.stamps != stamps_of([self.file, *self.files])

    def has_seen_its_file(self) -> bool:
        return self.is_agreed and stamps_of([self.file]).items() <= self.stamps.items()

    def successor(self, base: str, stamps: Stamps, *, is_agreed: bool) -> "Tab":
        return replace(self, base=base, stamps=stamps, is_agreed=is_agreed)


class Tabs:
    """No client says when it closes a tab, so the ones that were not heard of for longest are forgotten."""

    def __init__(self) -> None:
        self._by_id: OrderedDict[str, Tab] = OrderedDict()

    def add(self, tab: Tab, tab_id: str | None = None) -> str:
        tab_id = tab_id or uuid.uuid4().hex
        self._by_id[tab_id] = tab
        if len(self._by_id) > MOST_TABS:
            self._by_id.popitem(last=False)
        return tab_id

    def find(self, tab_id: object, file: str) -> Tab | None:
        """None also for a tab of another file, as in Save As."""
        if not isinstance(tab_id, str):
            return None
        if tab_id not in self._by_id:
            self.add(Tab(file), tab_id)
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


def without_outputs(notebook: Notebook) -> str:
    cells = [{**cell, "outputs": []} if "outputs" in cell else cell for cell in notebook["cells"]]
    return json.dumps({**notebook, "cells": cells})
