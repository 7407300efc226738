"""A rename moves all files of a pair, or none."""

import asyncio
import os
from contextvars import ContextVar
from typing import Any

from jupyter_server.services.contents.filemanager import AsyncFileContentsManager
from jupyter_server.utils import to_api_path
from tornado.web import HTTPError

from .syncing import Syncing
from .tabs import Tab

Model = dict[str, Any]

_renamed: ContextVar[Model] = ContextVar("renamed")


class RenamingContents(AsyncFileContentsManager):
    nbpair: Syncing
    _renaming: asyncio.Lock
    #: The twins that were taken along, from their old path to their new one.
    _taken_along: dict[str, str]

    def os_path(self, path: str) -> str:
        return str(self._get_os_path(path.strip("/")))

    def api_path(self, file: str) -> str:
        return to_api_path(file, self.root_dir)

    async def update(self, model: Model, path: str) -> Model:
        """The answer to a rename also names the twins that moved, so that their tabs can follow."""
        updated: Model = await super().update(model, path)
        return {**updated, "nbpair": _renamed.get({})}

    async def rename(self, old_path: str, new_path: str) -> None:
        old = self.os_path(old_path)
        async with self._renaming:
            # A user who moves both files of a pair asks for each of them.
            if self._taken_along.pop(old, None) != self.os_path(new_path) or os.path.lexists(old):
                await super().rename(old_path, new_path)

    async def rename_file(self, old_path: str, new_path: str) -> None:
        old, new = self.os_path(old_path), self.os_path(new_path)
        answer = await self.nbpair.ask("move", Tab(old), to=new) if await self._may_move(old_path, new_path) else {}
        if "failure" in answer and not answer.get("isUnavailable"):
            raise HTTPError(400, answer["failure"])
        if not answer.get("moves"):
            await super().rename_file(old_path, new_path)
        twins = {move["from"]: move["to"] for move in answer.get("moves", []) if move["from"] != old}
        self._taken_along.update(twins)
        for before, after in {old: new, **twins}.items():
            self.nbpair.tabs.move(before, after)

        moves = [{"from": self.api_path(before), "to": self.api_path(after)} for before, after in twins.items()]
        for move in moves:
            if os.pardir not in f"{move['from']}/{move['to']}".split("/"):
                await self.checkpoints.rename_all_checkpoints(move["from"], move["to"])
                self.emit(data={"action": "rename", "path": move["to"], "source_path": move["from"]})
        _renamed.set({"moves": moves, "notices": answer.get("notices", [])})

    async def _may_move(self, old_path: str, new_path: str) -> bool:
        """Whatever Jupyter would refuse is left for it to refuse."""
        is_hidden = not self.allow_hidden and (await self.is_hidden(old_path) or await self.is_hidden(new_path))
        is_free = not os.path.lexists(self.os_path(new_path)) or old_path.lower() == new_path.lower()
        has_folder = os.path.isdir(os.path.dirname(self.os_path(new_path)))
        return not is_hidden and is_free and has_folder and await self.file_exists(old_path)
