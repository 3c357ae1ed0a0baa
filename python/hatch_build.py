"""Compiles fbb into the wheel, and puts its Go source into the source archive."""

import os
import platform
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# fbb is static and links no Python, so one wheel serves every libc and interpreter.
PLATFORM_TAGS = {
    ("linux", "amd64"): "manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    ("linux", "arm64"): "manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    ("darwin", "amd64"): "macosx_12_0_x86_64",
    ("darwin", "arm64"): "macosx_12_0_arm64",
    ("windows", "amd64"): "win_amd64",
    ("windows", "arm64"): "win_arm64",
}
ARCHIVED_MODULE = "go"  # where a source archive keeps the Go module
NOT_SOURCE = {"bin", "dist", "docs", "examples", "python", "runs"}


def target() -> tuple[str, str]:
    """Returns this interpreter's GOOS and GOARCH, unless the environment names others."""
    machine = platform.machine().lower()
    system = os.environ.get("GOOS") or platform.system().lower()
    architecture = os.environ.get("GOARCH") or {"x86_64": "amd64", "aarch64": "arm64"}.get(machine, machine)
    if (system, architecture) not in PLATFORM_TAGS:
        known = ", ".join("/".join(pair) for pair in PLATFORM_TAGS)
        raise SystemExit(f"freightbid has no wheel for {system}/{architecture}; expected one of {known}")
    return system, architecture


def compile_fbb(module: Path, binary: Path, system: str, architecture: str) -> None:
    go = shutil.which("go")
    if go is None:
        raise SystemExit(
            "Building freightbid compiles its engine, which needs Go, and no `go` is on the PATH. "
            "Install Go (https://go.dev/doc/install), or install a built wheel."
        )
    # noasm leaves out Arrow's assembly, not the engine's kernels.
    command = [go, "build", "-trimpath", "-tags=noasm", "-ldflags=-s -w", "-o", str(binary), "./cmd/fbb"]
    environment = {**os.environ, "CGO_ENABLED": "0", "GOOS": system, "GOARCH": architecture}
    if subprocess.run(command, cwd=module, env=environment, check=False).returncode != 0:
        raise SystemExit(f"`go build` failed in {module}; its messages are above.")


class BuildHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = tempfile.TemporaryDirectory(prefix="freightbid-build-")
        module = self.module()
        if self.target_name == "sdist":
            for path in module.iterdir():
                if path.name not in NOT_SOURCE and not path.name.startswith(".") and path.name != "fbb":
                    build_data["force_include"][str(path)] = f"{ARCHIVED_MODULE}/{path.name}"
            return
        system, architecture = target()
        binary = Path(self.scratch.name, "fbb.exe" if system == "windows" else "fbb")
        compile_fbb(module, binary, system, architecture)
        build_data["shared_scripts"][str(binary)] = binary.name
        build_data["extra_metadata"][str(module / "LICENSE")] = "LICENSE"
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{PLATFORM_TAGS[system, architecture]}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()

    def module(self) -> Path:
        root = Path(self.root).resolve()
        for folder in (root / ARCHIVED_MODULE, root.parent):
            if (folder / "go.mod").is_file():
                return folder
        raise SystemExit(f"{root.parent} has no go.mod; build python/ inside a whole checkout of FreightBid.")
