"""Wraps the server's contents manager. Its hooks, checkpoints and signatures work as ever."""

import os
import time
from contextvars import ContextVar
from typing import Any

import nbformat
from jupyter_server.services.contents.filemanager import AsyncFileContentsManager
from jupyter_server.utils import to_api_path
from tornado.web import HTTPError

from .process import Answer
from .syncing import Syncing
from .tabs import ID_KEY, Notebook, Tab, stamps_of, without_outputs

Model = dict[str, Any]

# Jupyter's `get` and `save` stand between the methods that know the tab and those that read and write its file.
_tab: ContextVar[Tab] = ContextVar("tab")
_renamed: ContextVar[Model] = ContextVar("renamed")


def is_ipynb(path: str) -> bool:
    return path.lower().endswith(".ipynb")


class PairedContents(AsyncFileContentsManager):
    nbpair: Syncing

    def os_path(self, path: str) -> str:
        return str(self._get_os_path(path.strip("/")))

    def api_path(self, file: str) -> str:
        return to_api_path(file, self.root_dir)

    async def get(
        self,
        path: str,
        content: bool = True,
        type: str | None = None,
        format: str | None = None,
        require_hash: bool = False,
    ) -> Model:
        # A client that opens a notebook names the type. Copying and exporting do not, and need no tab.
        if not (content and type == "notebook"):
            return dict(await super().get(path, content, type, format, require_hash))
        tab = Tab(self.os_path(path))
        _tab.set(tab)
        model: Model = await super().get(path, content, type, format, require_hash)
        if tab.files or not is_ipynb(path):
            tab.base = without_outputs(model["content"])
            model["content"]["metadata"][ID_KEY] = self.nbpair.tabs.add(tab)
        return model

    async def _read_notebook(
        self, os_path: str, as_version: int = 4, capture_validation_error: Model | None = None, raw: bool = False
    ) -> Any:
        tab = _tab_of(os_path)
        answer = await self.nbpair.ask("open", tab)
        if is_ipynb(os_path):
            tab.stamps, tab.is_agreed = stamps_of([os_path]), answer.get("isAgreed", False)
            return await super()._read_notebook(os_path, as_version, capture_validation_error, raw)
        if "notebook" not in answer:
            raise HTTPError(400, answer["failure"])
        notebook = nbformat.reads(answer["notebook"], as_version, capture_validation_error)
        return (notebook, (await self._read_file(os_path, "byte"))[0]) if raw else notebook

    async def save(self, model: Model, path: str = "") -> Model:
        file = self.os_path(path)
        known = self.nbpair.tabs.find(_take_id(model), file)
        tab = known or Tab(file)
        _tab.set(tab)
        async with tab.turn:
            saved: Model = await super().save(model, path)
        # An upload comes in chunks, and the last is numbered -1.
        if model["type"] == "file" and model.get("chunk", -1) == -1:
            await self.nbpair.ask("saved", tab)
        # A tab with an id asks what there is to say. Any other is told here.
        question = [f"{tab.question['title']}. Open the notebook to choose."] if tab.question else []
        notices = [] if known else tab.notices + question
        return {**saved, "nbpair": {"notices": notices}} if notices else saved

    async def _save_notebook(self, os_path: str, nb: Notebook, capture_validation_error: Model | None = None) -> None:
        tab = _tab_of(os_path)
        has_seen_its_file = tab.has_seen_its_file()
        needs_nbpair = not is_ipynb(os_path) or (tab.base is not None and not has_seen_its_file)
        answer: Answer | None = None
        if needs_nbpair:
            text = nbformat.writes(nb, capture_validation_error=capture_validation_error) + "\n"
            answer = await self.nbpair.ask("write", tab, notebook=text, base=tab.base)
            tab.stamps = {}
        if answer is None or "failure" in answer:
            if not is_ipynb(os_path):
                return await self._save_beside(tab, nb)
            await super()._save_notebook(os_path, nb, capture_validation_error)
            tab.stamps = stamps_of([os_path])
            answer = await self.nbpair.ask("saved", tab, base=tab.base if has_seen_its_file else None)
        tab.is_agreed = answer.get("isAgreed", False)
        # A hook runner may yet roll the file back, and the tab must not take that for an edit.
        if not answer.get("isPostponed"):
            tab.base = without_outputs(nb)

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

    async def rename_file(self, old_path: str, new_path: str) -> None:
        old, new = self.os_path(old_path), self.os_path(new_path)
        answer = await self.nbpair.ask("move", Tab(old), to=new) if await self._may_move(old_path, new_path) else {}
        if "failure" in answer and not answer.get("isUnavailable"):
            raise HTTPError(400, answer["failure"])
        if not answer.get("moves"):
            await super().rename_file(old_path, new_path)
        twins = [(move["from"], move["to"]) for move in answer.get("moves", []) if move["from"] != old]
        for move in [(old, new), *twins]:
            self.nbpair.tabs.move(*move)
        moves = [{"from": self.api_path(before), "to": self.api_path(after)} for before, after in twins]
        _renamed.set({"moves": moves, "notices": answer.get("notices", [])})

    async def update(self, model: Model, path: str) -> Model:
        """The answer to a rename also names the twins that moved, so that their tabs can follow."""
        updated: Model = await super().update(model, path)
        return {**updated, "nbpair": _renamed.get({})}

    async def _may_move(self, old_path: str, new_path: str) -> bool:
        """Whatever Jupyter would refuse is left for it to refuse."""
        is_hidden = not self.allow_hidden and (await self.is_hidden(old_path) or await self.is_hidden(new_path))
        is_free = not os.path.lexists(self.os_path(new_path)) or old_path.lower() == new_path.lower()
        has_folder = os.path.isdir(os.path.dirname(self.os_path(new_path)))
        return not is_hidden and is_free and has_folder and await self.file_exists(old_path)


def _tab_of(file: str) -> Tab:
    tab = _tab.get(None)
    return tab if tab and tab.file == file else Tab(file)


def _take_id(model: Model) -> object:
    content = model.get("content")
    metadata = content.get("metadata") if isinstance(content, dict) else None
    return metadata.pop(ID_KEY, None) if isinstance(metadata, dict) else None
