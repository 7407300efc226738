"""With jupyter-collaboration, all windows on a notebook share one room, which is one tab to nbpair.

When its file changes, a room replaces all that it holds, and what was typed since its last save is lost. A room that
the plugin keeps up to date is therefore not told of such changes. Its saves are merged, as any tab's are.
"""

from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any
from weakref import WeakSet

from jupyter_server.serverapp import ServerApp


class Rooms:
    def __init__(self, app: ServerApp) -> None:
        self._app = app
        self._followed: WeakSet[Any] = WeakSet()

    def note(self, path: str, *, is_followed: bool) -> None:
        """While nbpair cannot read the notebook or its config, the room looks after itself."""
        loader = self._loader_of(path)
        if loader is None:
            return
        (self._followed.add if is_followed else self._followed.discard)(loader)
        room = f"json:notebook:{loader.file_id}"
        reload = loader._subscriptions.get(room)
        if reload and not isinstance(reload, partial):
            loader.observe(room, partial(self._unless_followed, loader, reload))

    async def _unless_followed(self, loader: Any, reload: Callable[[], Awaitable[None]]) -> None:
        if loader not in self._followed:
            await reload()

    def allow_save(self, path: str, model: dict[str, Any]) -> None:
        """Before it saves, a room asks for its file's time, and gives up if that is not the one that it knows."""
        loader = self._loader_of(path)
        if loader in self._followed:
            loader.last_modified = model["last_modified"]

    def _loader_of(self, path: str) -> Any:
        extensions = self._app.extension_manager.extension_apps.get("jupyter_server_ydoc", ())
        loaders = next((each.file_loaders for each in extensions if hasattr(each, "file_loaders")), None)
        if loaders is None:
            return None
        file_id = loaders.file_id_manager.get_id(path.strip("/"))
        if file_id not in loaders:
            return None
        return loaders[file_id]
