"""Extends the server's contents manager. Its hooks, checkpoints and signatures work as ever."""

import asyncio
import json
import os
import time
from contextvars import ContextVar
from typing import Any

import nbformat
from jupyter_core.utils import ensure_async
from jupyter_server.base.call_context import CallContext
from tornado.web import HTTPError

from .process import Answer
from .renaming import Model, RenamingContents
from .rooms import Rooms
from .syncing import Syncing
from .tabs import ID_KEY, Notebook, Tab, stamps_of

# Jupyter's own methods stand between those that know these and those that need them.
_saving: ContextVar[Tab] = ContextVar("saving")
_opened: ContextVar[tuple[str, Answer] | None] = ContextVar("opened", default=None)
_is_naming: ContextVar[bool] = ContextVar("is_naming", default=False)


def is_ipynb(path: str) -> bool:
    return path.lower().endswith(".ipynb")


async def may_write() -> bool:
    """Of the user whose request is being served."""
    handler = CallContext.get(CallContext.JUPYTER_HANDLER)
    if handler is None:
        return True
    return bool(
        await ensure_async(handler.authorizer.is_authorized(handler, handler.current_user, "write", "contents"))
    )


class PairedContents(RenamingContents):
    rooms: Rooms

    def join(self, nbpair: Syncing, rooms: Rooms) -> None:
        """In place of `__init__`, since the object is there before its class is."""
        self.nbpair, self.rooms = nbpair, rooms
        self._renaming, self._taken_along = asyncio.Lock(), {}

    async def get(
        self,
        path: str,
        content: bool = True,
        type: str | None = None,
        format: str | None = None,
        require_hash: bool = False,
    ) -> Model:
        # A client that opens a notebook names the type. Copying and exporting do not, and need no tab.
        if content and type == "notebook" and await self.file_exists(path):
            return await self._open(path, format, require_hash)
        model: Model = await super().get(path, content, type, format, require_hash)
        if type == "notebook":
            self.rooms.allow_save(path, model)
        return model

    async def _open(self, path: str, format: str | None, require_hash: bool) -> Model:
        tab, is_writer = Tab(self.os_path(path)), await may_write()
        opened = await self.nbpair.ask("open", tab, isReadOnly=not is_writer)
        token = _opened.set((tab.file, opened))
        try:
            model: Model = await super().get(path, True, "notebook", format, require_hash)
        finally:
            _opened.reset(token)
        _take_id(model)
        if is_writer and (tab.files or not is_ipynb(path)):
            await self.nbpair.compare("loaded", tab, notebook=json.dumps(model["content"]))
            tab.question, tab.notices = opened.get("question"), opened.get("notices", [])
            model["content"]["metadata"][ID_KEY] = self.nbpair.tabs.add(tab)
        return model

    async def _read_notebook(
        self, os_path: str, as_version: int = 4, capture_validation_error: Model | None = None, raw: bool = False
    ) -> Any:
        file, answer = _opened.get() or (None, {})
        if is_ipynb(os_path) or file != os_path:
            return await super()._read_notebook(os_path, as_version, capture_validation_error, raw)
        if "notebook" not in answer:
            raise HTTPError(400, answer["failure"])
        notebook = nbformat.reads(answer["notebook"], as_version, capture_validation_error)
        return (notebook, (await self._read_file(os_path, "byte"))[0]) if raw else notebook

    async def is_trusted_on_disk(self, tab: Tab) -> bool:
        """Whether Jupyter trusts the pair's .ipynb, in the version that nbpair last compared with the tab."""
        file = next(filter(is_ipynb, [tab.file, *tab.files]), None)
        if file is None or not os.path.isfile(file):
            return False
        notebook = await super()._read_notebook(file)
        return stamps_of([file]).items() <= tab.stamps.items() and bool(self.notary.check_signature(notebook))

    async def save(self, model: Model, path: str = "") -> Model:
        file = self.os_path(path)
        known = self.nbpair.tabs.find(_take_id(model), file)
        tab = known or Tab(file)
        tab.is_unknown = False
        _saving.set(tab)
        async with tab.turn:
            saved: Model = await super().save(model, path)
            if tab.offer:
                # A room saves when it will, and may by now show what it was offered. That has this save behind it.
                await self.nbpair.follow(tab.offer.successor, tab.offer.notebook, tab.offer.window)
        # An upload comes in chunks, and the last is numbered -1.
        if model["type"] == "file" and model.get("chunk", -1) == -1:
            await self.nbpair.compare("saved", tab)
        # A tab with an id asks what there is to say. Any other is told here.
        question = [f"{tab.question['title']}. Open the notebook to choose."] if tab.question else []
        notices = [] if known else tab.notices + question
        return {**saved, "nbpair": {"notices": notices}} if notices else saved

    async def _save_notebook(self, os_path: str, nb: Notebook, capture_validation_error: Model | None = None) -> None:
        tab = _saving.get(None)
        tab = tab if tab and tab.file == os_path else Tab(os_path)
        objection = await self._objection_to(os_path, nb) if tab.base is None else None
        if objection:
            raise HTTPError(409, objection)

        if not is_ipynb(os_path) or (tab.base and not tab.may_overwrite_its_file()):
            text = nbformat.writes(nb, capture_validation_error=capture_validation_error) + "\n"
            answer = await self.nbpair.compare("write", tab, notebook=text)
            # The file may have got edits that the tab has yet to follow.
            tab.stamps = {}
            if tab.is_held and tab.question:
                raise HTTPError(409, f"{tab.question['title']}. {tab.question['note']}")
            if "failure" not in answer:
                return
            if not is_ipynb(os_path):
                return await self._save_beside(tab, nb)
        await super()._save_notebook(os_path, nb, capture_validation_error)
        if "failure" in await self.nbpair.compare("saved", tab, notebook=json.dumps(nb) if tab.base else None):
            # From its former base, the tab's next edit would conflict with this save.
            tab.base = None

    async def _save_beside(self, tab: Tab, nb: Notebook) -> None:
        """Only nbpair can write a text notebook. Without it, the work is kept in a form that Jupyter can write."""
        rescue = f"{tab.file}.unsaved.ipynb"
        metadata = {key: value for key, value in nb["metadata"].items() if key != "jupytext"}
        await super()._save_notebook(rescue, nbformat.from_dict({**nb, "metadata": metadata}))
        # With the time, each such save is news: the tab itself looks saved.
        name, now = self.api_path(tab.file), time.strftime("%X")
        notice = f"{name} could not be written at {now}. Your work is in {self.api_path(rescue)}."
        self.log.warning("[nbpair] %s", notice)
        tab.notices.append(notice)

    async def increment_filename(self, filename: str, path: str = "", insert: str = "") -> str:
        """A new notebook or a copy gets no name that a deleted notebook's twin still has."""
        token = _is_naming.set(is_ipynb(filename))
        try:
            return str(await super().increment_filename(filename, path, insert))
        finally:
            _is_naming.reset(token)

    def exists(self, path: str) -> Any:
        return self._is_taken(path) if _is_naming.get() else super().exists(path)

    async def _is_taken(self, path: str) -> bool:
        file = self.os_path(path)
        return os.path.lexists(file) or await self._objection_to(file, nbformat.v4.new_notebook()) is not None

    async def _objection_to(self, file: str, nb: Notebook) -> str | None:
        answer = {} if os.path.lexists(file) else await self.nbpair.ask("create", Tab(file), notebook=json.dumps(nb))
        return answer["failure"] if answer.get("isTaken") else None


def _take_id(model: Model) -> object:
    content = model.get("content")
    metadata = content.get("metadata") if isinstance(content, dict) else None
    return metadata.pop(ID_KEY, None) if isinstance(metadata, dict) else None
