"""The `nbpair` command and its Jupyter extension. The command starts here, so this file imports nothing."""


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": "nbpair.jupyter.extension"}]
