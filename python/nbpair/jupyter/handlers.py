"""What the JupyterLab plugin asks about a tab: POST /nbpair/ACTION. See plugin/src/server.ts."""

import hashlib
import json
from typing import Any

from jupyter_server.auth.decorator import authorized
from jupyter_server.base.handlers import APIHandler
from tornado import web

from .contents import PairedContents
from .process import Question
from .tabs import Tab

ROUTE = "nbpair/(look|follow|choose|pair|unpair)"


class TabHandler(APIHandler):
    auth_resource = "contents"
    # The plugin asks every second, which must not keep an idle server from being shut down.
    _track_activity = False

    def initialize(self, contents: PairedContents) -> None:
        self._contents = contents
        self._nbpair = contents.nbpair

    @web.authenticated
    @authorized
    async def post(self, action: str) -> None:
        body = self.get_json_body() or {}
        tab = await self._tab_in(body)
        more: dict[str, Any] = {}
        if action != "look":
            async with tab.turn:
                more = await self._act(action, tab, body)
        await self.finish(json.dumps({**self._state_of(tab), **more}))

    async def _tab_in(self, body: dict[str, Any]) -> Tab:
        path = _field(body, "path", str)
        if not self._contents.allow_hidden and await self._contents.is_hidden(path):
            raise web.HTTPError(404, "There is no such file.")
        file = self._contents.os_path(path)
        return self._nbpair.tabs.find(body.get("tab"), file) or Tab(file)

    async def _act(self, action: str, tab: Tab, body: dict[str, Any]) -> dict[str, Any]:
        if action == "follow":
            return await self._follow(tab, body)
        if action == "choose":
            details = _chosen(tab, body)
            tab.overruled = None
            answer = await self._nbpair.ask(details.pop("action"), tab, **details)
        else:
            formats = _field(body, "formats", str) if action == "pair" else None
            answer = await self._nbpair.ask(action, tab, formats=formats)
        if "failure" in answer:
            tab.notices = []
            raise web.HTTPError(400, answer["failure"])
        return {}

    async def _follow(self, tab: Tab, body: dict[str, Any]) -> dict[str, Any]:
        followed = await self._nbpair.follow(tab, _field(body, "notebook", dict))
        if not followed:
            return {}
        successor, notebook = followed
        self._nbpair.tabs.forget_first(_field(body, "tab", str))
        return {"next": {"tab": self._nbpair.tabs.add(successor), "notebook": notebook}}

    def _state_of(self, tab: Tab) -> dict[str, Any]:
        question = _question_of(tab)
        return {
            "isPaired": tab.file in self._nbpair.paired,
            "hasBase": tab.base is not None,
            "mergesSaves": tab.base is not None and tab.is_readable,
            "isBehind": tab.is_behind(),
            "files": [self._contents.api_path(file) for file in tab.files],
            "question": question and _shown(question),
            "notices": self._nbpair.notices + tab.notices,
        }


def _field(body: dict[str, Any], name: str, kind: type) -> Any:
    if not isinstance(body.get(name), kind):
        raise web.HTTPError(400, f"The request lacks its {name}.")
    return body[name]


def _question_of(tab: Tab) -> Question | None:
    return tab.overruled or tab.question


def _shown(question: Question) -> dict[str, Any]:
    shown = {**question, "choices": [choice["label"] for choice in question["choices"]]}
    return {**shown, "id": hashlib.sha256(json.dumps(shown).encode()).hexdigest()}


def _chosen(tab: Tab, body: dict[str, Any]) -> dict[str, str]:
    """A choice counts only for the versions that the user saw."""
    question = _question_of(tab)
    if question and _shown(question)["id"] == body.get("question"):
        for choice in question["choices"]:
            if choice["label"] == body.get("choice"):
                return dict(choice["request"])
    raise web.HTTPError(409, "The files have changed since that question, so nothing was chosen.")
