"""Extends the server's contents manager, and adds the requests of the JupyterLab plugin."""

from typing import cast

from jupyter_server.serverapp import ServerApp
from jupyter_server.services.contents.filemanager import AsyncFileContentsManager
from jupyter_server.utils import url_path_join

from .contents import PairedContents
from .handlers import ROUTE, TabHandler
from .process import Process, Unavailable
from .rooms import Rooms
from .syncing import Syncing

BESIDE_JUPYTEXT = (
    "Jupytext's extension is enabled too, and nbpair syncs in its place. "
    "Remove it from Jupyter's environment with `pip uninstall jupytext`, and restart Jupyter."
)
OTHER_MANAGER = (
    "[nbpair] Saving syncs nothing: %s is no AsyncFileContentsManager. "
    "Remove `contents_manager_class` from Jupyter's config, or run `nbpair watch` beside Jupyter."
)


def _load_jupyter_server_extension(app: ServerApp) -> None:
    configured = type(app.contents_manager)
    base = next(each for each in configured.__mro__ if not _is_jupytexts(each))
    if not issubclass(base, AsyncFileContentsManager):
        app.log.warning(OTHER_MANAGER, configured.__name__)
        return

    # Other extensions hold this very object, and have registered their save hooks with it.
    app.contents_manager.__class__ = type(PairedContents.__name__, (PairedContents, base), {})
    contents = cast(PairedContents, app.contents_manager)
    contents.join(Syncing(Process(contents.root_dir, app.log), contents, app.log), Rooms(app))
    route = url_path_join(app.base_url, ROUTE)
    app.web_app.add_handlers(".*$", [(route, TabHandler, {"contents": contents})])

    if base is not configured:
        contents.nbpair.say(BESIDE_JUPYTEXT)
    try:
        # Ahead of the first notebook, which then need not wait for Node to start.
        contents.nbpair.process.start()
    except Unavailable as error:
        contents.nbpair.say(str(error))


def _is_jupytexts(manager: type) -> bool:
    return any(each.__module__.partition(".")[0] == "jupytext" for each in manager.__mro__)
