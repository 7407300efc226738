"""Tells nbpair what the tabs do, and notes in each what nbpair answers. nbpair decides everything."""

import base64
import logging
from dataclasses import replace

from jupyter_server.services.contents.manager import ContentsManager

from .process import Answer, Process, Unavailable
from .tabs import Offer, Tab, Tabs

#: The one with which nbpair can sign.
ALGORITHM = "sha256"


class Syncing:
    def __init__(self, process: Process, contents: ContentsManager, log: logging.Logger) -> None:
        self.process = process
        self.tabs = Tabs()
        #: What holds for all tabs, such as that there is no Node.
        self.notices: list[str] = []
        self._contents = contents
        self._log = log
        self._logged: set[str] = set()

    def say(self, notice: str) -> None:
        self._log_once(notice)
        if notice not in self.notices:
            self.notices.append(notice)

    async def ask(self, action: str, tab: Tab, **details: str | bool | None) -> Answer:
        try:
            secret = base64.b64encode(self._contents.notary.secret).decode()
            answer = await self.process.ask(action, tab.file, secret=secret, **details)
        except Unavailable as error:
            self.say(str(error))
            tab.is_readable = False
            return {"failure": str(error), "isUnavailable": True}
        self._pass_trust_on(answer)
        tab.is_readable = "failure" not in answer
        tab.notices = [answer["failure"]] if "failure" in answer else answer.get("notices", [])
        for notice in tab.notices:
            self._log_once(notice)
        if "files" in answer and not answer.get("isPostponed"):
            tab.files, tab.watched = answer["files"], answer["watched"]
        return answer

    async def compare(self, action: str, tab: Tab, **details: str | None) -> Answer:
        """For the requests whose answer says how the tab stands to its files."""
        stamps = tab.stamps_now()
        answer = await self.ask(action, tab, base=tab.base, **details)
        if answer.get("isPostponed"):
            tab.base, tab.stamps, tab.is_behind = answer.get("base", tab.base), {}, False
            return answer
        tab.stamps, tab.is_behind = stamps, answer.get("isBehind", False)
        # What there is to ask of a tab that is behind shows only when it follows.
        if not (action == "look" and tab.is_behind):
            tab.question, tab.is_held = answer.get("question"), answer.get("isHeld", False)
        if "notebook" in answer:
            tab.is_behind, tab.is_current = True, False
        else:
            tab.base, tab.is_current = answer.get("base", tab.base), answer.get("isCurrent", False)
        return answer

    async def look(self, tab: Tab) -> None:
        if tab.stamps != tab.stamps_now():
            await self.compare("look" if tab.base else "saved", tab)

    async def follow(self, tab: Tab, notebook: str, window: str, **choice: str) -> Answer:
        answer = await self.compare("choose" if choice else "follow", tab, notebook=notebook, **choice)
        tab.is_behind, tab.offer = "notebook" in answer, None
        if "notebook" in answer:
            successor = replace(tab, base=answer["base"], is_behind=False, is_current=answer["isCurrent"])
            tab.offer = Offer(successor, answer["notebook"], window)
        return answer

    def _pass_trust_on(self, answer: Answer) -> None:
        store = self._contents.notary.store
        for step in answer.get("trust", []):
            if all(store.check_signature(each, ALGORITHM) for each in [step["from"], *step["sources"]]):
                store.store_signature(step["to"], ALGORITHM)

    def _log_once(self, notice: str) -> None:
        if notice not in self._logged:
            self._logged.add(notice)
            self._log.warning("[nbpair] %s", notice)
