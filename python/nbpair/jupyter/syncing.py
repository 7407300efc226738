"""Tells nbpair what the tabs do, and notes in each what nbpair answers. nbpair decides everything."""

import json
import logging

from .process import Answer, Process, Unavailable
from .tabs import Notebook, Tab, Tabs, stamps_of


class Syncing:
    def __init__(self, process: Process, log: logging.Logger) -> None:
        self.process = process
        self.tabs = Tabs()
        #: What holds for all tabs, such as that there is no Node.
        self.notices: list[str] = []
        #: The files that were last seen to be paired.
        self.paired: set[str] = set()
        self._log = log
        self._logged: set[str] = set()

    def say(self, notice: str) -> None:
        self._log_once(notice)
        if notice not in self.notices:
            self.notices.append(notice)

    async def ask(self, action: str, tab: Tab, **details: str | None) -> Answer:
        try:
            answer = await self.process.ask(action, tab.file, **details)
        except Unavailable as error:
            self.say(str(error))
            tab.is_readable = False
            return {"failure": str(error), "isUnavailable": True}
        tab.is_readable = "failure" not in answer
        tab.notices = [answer["failure"]] if "failure" in answer else answer.get("notices", [])
        for notice in tab.notices:
            self._log_once(notice)
        tab.overruled = answer.get("overruled", tab.overruled)
        if "files" in answer and not answer.get("isPostponed"):
            tab.files = answer["files"]
            tab.question = answer.get("question")
            (self.paired.add if tab.files else self.paired.discard)(tab.file)
        return answer

    async def follow(self, tab: Tab, notebook: Notebook) -> tuple[Tab, Notebook] | None:
        """What the tab should show now. It may have been typed in meanwhile, so that version is a tab of its own."""
        shown = json.dumps(notebook)
        stamps = stamps_of([tab.file, *tab.files])
        answer = await self.ask("follow", tab, notebook=shown, base=tab.base or shown)
        if answer.get("isPostponed"):
            return None
        is_agreed = "base" in answer and answer.get("isAgreed", False)
        if "notebook" in answer:
            return tab.successor(answer["base"], stamps, is_agreed=is_agreed), json.loads(answer["notebook"])
        tab.base, tab.stamps, tab.is_agreed = answer.get("base", tab.base), stamps, is_agreed
        return None

    def _log_once(self, notice: str) -> None:
        if notice not in self._logged:
            self._logged.add(notice)
            self._log.warning("[nbpair] %s", notice)
