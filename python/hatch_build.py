"""Puts nbpair and the JupyterLab plugin into the package. Both are made from the checkout."""

import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# Where a source distribution, which has no checkout around it, keeps the two.
BUILT = "built"
SOURCES = ["package.json", "package-lock.json", "nbpair.schema.json", "LICENSE", "bin", "hooks", "src"]
PLUGIN_SOURCES = ["editors/jupyterlab/package.json", "editors/jupyterlab/bundle.js", "editors/jupyterlab/src"]
# Without esbuild's program, the wheel serves every platform.
FOR_BUILDING_ONLY = ["editors", "src", "dist", "node_modules/.bin", "node_modules/esbuild", "node_modules/@esbuild"]


class Build(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._scratch = tempfile.TemporaryDirectory(prefix="nbpair-")
        built = Path(self.root, BUILT)
        if not built.exists():
            built = Path(self._scratch.name)
            build(Path(self.root), built / "nbpair", built / "plugin")
        if self.target_name == "sdist":
            build_data["force_include"][str(built)] = BUILT
        else:
            build_data["force_include"][str(built / "nbpair")] = "nbpair/program"
            build_data["shared_data"][str(built / "plugin")] = "share/jupyter/labextensions/nbpair-jupyter"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()


def build(checkout: Path, nbpair: Path, plugin: Path) -> None:
    for name in SOURCES + PLUGIN_SOURCES:
        (nbpair / name).parent.mkdir(parents=True, exist_ok=True)
        copy = shutil.copytree if (checkout / name).is_dir() else shutil.copy
        copy(checkout / name, nbpair / name)
    run(nbpair, "npm", "ci", "--omit=dev", "--omit=peer", "--ignore-scripts", "--no-audit", "--no-fund")
    run(nbpair, "node", "bin/bundle.cjs", "--ahead")
    run(nbpair, "node", "editors/jupyterlab/bundle.js", str(plugin))
    for name in FOR_BUILDING_ONLY:
        shutil.rmtree(nbpair / name, ignore_errors=True)


def run(folder: Path, name: str, *args: str) -> None:
    program = shutil.which(name)
    if program is None:
        raise SystemExit(f"Building nbpair needs {name}. Install Node 20 or later, with npm, and try again.")
    subprocess.run([program, *args], cwd=folder, check=True)
