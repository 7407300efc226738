"""nbpair's extension of the Jupyter server. The `nbpair` command starts here too, so this file imports nothing."""


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": "nbpair_jupyter.extension"}]
