"""What the JupyterLab plugin asks about a tab: POST /nbpair/ACTION. See editors/jupyterlab/src/server.ts."""

import json
import zlib
from typing import Any

from jupyter_server.auth.decorator import authorized
from jupyter_server.base.handlers import APIHandler
from tornado import web

from .contents import PairedContents, may_write
from .tabs import Tab

ROUTE = "nbpair/(look|follow|choose|pair|unpair)"
#: If a window has not made the edits that it was offered by then, another window on the same room may.
OFFER_SECONDS = 5

Body = dict[str, Any]


class TabHandler(APIHandler):
    auth_resource = "contents"
    # The plugin asks every second, which must not keep an idle server from being shut down.
    _track_activity = False

    def initialize(self, contents: PairedContents) -> None:
        self._contents = contents
        self._nbpair = contents.nbpair

    def _log(self) -> None:
        """JupyterHub logs each request that succeeds."""
        if self.get_status() != 200 or self.path_args != ["look"]:
            super()._log()

    @web.authenticated
    @authorized("read")  # type: ignore[untyped-decorator]
    async def post(self, action: str) -> None:
        body = self.get_json_body() or {}
        tab = await self._tab_in(body)
        more: Body = {}
        if await may_write():
            async with tab.turn:
                more = await self._act(action, tab, body)
        elif action == "look":
            tab = Tab(tab.file)
        else:
            raise web.HTTPError(403, "You may only read files on this server.")
        await self.finish(json.dumps({**self._state_of(tab, body), **more}))

    async def _tab_in(self, body: Body) -> Tab:
        path = _field(body, "path", str)
        if not self._contents.allow_hidden and await self._contents.is_hidden(path):
            raise web.HTTPError(404, "There is no such file.")
        file = self._contents.os_path(path)
        return self._nbpair.tabs.find(body.get("tab"), file) or Tab(file)

    async def _act(self, action: str, tab: Tab, body: Body) -> Body:
        if action == "look":
            await self._look(tab, body)
            return {}
        if action == "follow":
            return await self._follow(tab, body)
        if action == "choose":
            return await self._follow(tab, body, **{name: _field(body, name, str) for name in ["question", "choice"]})
        formats = _field(body, "formats", str) if action == "pair" else None
        answer = await self._nbpair.ask(action, tab, formats=formats)
        if "failure" in answer:
            tab.notices = []
            raise web.HTTPError(400, answer["failure"])
        return {}

    async def _look(self, tab: Tab, body: Body) -> None:
        # The browser keeps a copy of the base, for a server that has been restarted.
        if tab.is_unknown and "base" in body:
            tab.base, tab.stamps, tab.is_unknown = _field(body, "base", str), {}, False
        await self._nbpair.look(tab)
        if body.get("isShared"):
            self._contents.rooms.note(body["path"], is_followed=tab.merges_saves())

    async def _follow(self, tab: Tab, body: Body, **choice: str) -> Body:
        notebook, window = json.dumps(_field(body, "notebook", dict)), _field(body, "window", str)
        if not choice and tab.offer and tab.offer.window != window and tab.offer.age() < OFFER_SECONDS:
            return {}
        # The plugin asks this only of a tab that has no unsaved changes.
        if tab.base is None and not choice:
            await self._nbpair.compare("loaded", tab, notebook=notebook)
            if tab.base is None:
                return {}
        answer = await self._nbpair.follow(tab, notebook, window, **choice)
        if choice and "failure" in answer:
            tab.notices = []
            raise web.HTTPError(400, answer["failure"])
        if not tab.offer:
            return {"isOutdated": answer.get("isOutdated", False)}

        self._nbpair.tabs.forget_first(_field(body, "tab", str))
        shown = json.loads(tab.offer.notebook)
        brings_results = answer["newOutputs"] or "widgets" in shown["metadata"]
        offered = {
            "tab": self._nbpair.tabs.add(tab.offer.successor),
            "notebook": shown,
            "newOutputs": answer["newOutputs"],
            "isTrusted": bool(brings_results) and await self._contents.is_trusted_on_disk(tab),
            "base": _base_of(tab.offer.successor),
        }
        return {"isOutdated": answer.get("isOutdated", False), "next": offered}

    def _state_of(self, tab: Tab, body: Body) -> Body:
        base = _base_of(tab)
        return {
            "isPaired": bool(tab.files),
            "isUnknown": tab.is_unknown,
            "hasBase": base is not None,
            "base": base if base and base["version"] != body.get("baseVersion") else None,
            "mergesSaves": tab.merges_saves(),
            "isBehind": tab.is_behind,
            "isHeld": tab.is_held,
            "files": [self._contents.api_path(file) for file in tab.files],
            "filesVersion": _version_of(str(tab.stamps)),
            "question": tab.question,
            "notices": self._nbpair.notices + tab.notices,
        }


def _field(body: Body, name: str, kind: type) -> Any:
    if not isinstance(body.get(name), kind):
        raise web.HTTPError(400, f"The request lacks its {name}.")
    return body[name]


def _base_of(tab: Tab) -> Body | None:
    return {"text": tab.base, "version": _version_of(tab.base)} if tab.base else None


def _version_of(text: str) -> int:
    return zlib.crc32(text.encode(errors="replace"))
