"""Compiles ../ConsensusCluster.Native to a shared library, and puts it into the package."""
import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from xml.etree import ElementTree

from setuptools import setup
from setuptools.command.build_py import build_py

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parent.parent
PROJECT = HERE.parent / "ConsensusCluster.Native"
LIBRARY = PROJECT.name + {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
NEEDS = "error: building consensuscluster needs"


def read_version() -> str:
    if not PROJECT.is_dir():
        sys.exit(f"{NEEDS} the whole repository. Install from a clone, or a git URL with #subdirectory=src/python.")
    return ElementTree.parse(CHECKOUT / "Directory.Build.props").findtext(".//Version", "")


def find_sdk() -> str:
    dotnet = shutil.which("dotnet") or shutil.which("dotnet", path=os.environ.get("DOTNET_ROOT", ""))
    # In the checkout, global.json makes this fail for an SDK that is too old.
    if dotnet is None or subprocess.run([dotnet, "--version"], cwd=CHECKOUT, capture_output=True).returncode:
        sys.exit(f"{NEEDS} the .NET 10 SDK (https://dotnet.microsoft.com/download), and found none on the PATH.")
    return dotnet


def check_linker() -> None:
    if sys.platform != "win32" and not (shutil.which("clang") or shutil.which("gcc")):
        sys.exit(f"{NEEDS} clang or gcc as a linker, and found neither on the PATH. "
                 "On Debian or Ubuntu: apt install clang. On macOS: xcode-select --install.")


def compile_library(work: Path) -> Path:
    dotnet = find_sdk()
    check_linker()
    command = [
        dotnet, "publish", str(PROJECT), "--configuration", "Release", "--use-current-runtime", "--nologo",
        "--artifacts-path", str(work), "--output", str(work / "library"), "--disable-build-servers",
        "-p:ForPython=true", "-p:RunAnalyzers=false",
    ]
    if subprocess.run(command, cwd=CHECKOUT).returncode:
        sys.exit("error: dotnet could not compile the library of consensuscluster; its messages are above.")
    return work / "library" / LIBRARY


class BuildWithLibrary(build_py):  # type: ignore[misc]
    def run(self) -> None:
        library = compile_library(HERE / "build" / "dotnet")
        super().run()
        package = (HERE if self.editable_mode else Path(self.build_lib)) / "consensuscluster"
        # Writing into the old file would crash an interpreter that has it loaded.
        (package / LIBRARY).unlink(missing_ok=True)
        shutil.copy(library, package)
        if not self.editable_mode:
            shutil.copy(CHECKOUT / "LICENSE", package)


setup(
    version=read_version(),
    cmdclass={"build_py": BuildWithLibrary},
    # ctypes ties the wheel to a platform, but to no version of Python.
    options={"bdist_wheel": {"plat_name": sysconfig.get_platform()}},
)
