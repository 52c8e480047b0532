"""Compiles ../ConsensusCluster.Native to a shared library, and puts it into the package."""
import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from xml.etree import ElementTree

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # Before setuptools 70.1.
    from wheel.bdist_wheel import bdist_wheel

HERE = Path(__file__).resolve().parent
# A source distribution carries the part of the repository that the library is made of.
CARRIED = "dotnet"
CHECKOUT = HERE / CARRIED if (HERE / CARRIED).is_dir() else HERE.parent.parent
PROJECT = CHECKOUT / "src" / "ConsensusCluster.Native"
SOURCES = ["LICENSE", "global.json", "Directory.Build.props", "Directory.Packages.props", "src/Directory.Build.props",
           "src/ConsensusCluster.Core", "src/ConsensusCluster.Report", "src/ConsensusCluster.Native"]
LIBRARIES = PROJECT.name + "*" + {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
BUILT = HERE / "build" / "dotnet" / "library"
OLDEST_MACOS = "12.0"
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


def compile_libraries() -> None:
    """One for any processor, and on Linux x64 one more for those with AVX2."""
    dotnet = find_sdk()
    check_linker()
    command = [
        dotnet, "publish", str(PROJECT), "--configuration", "Release", "--use-current-runtime", "--nologo",
        "--artifacts-path", str(BUILT.parent), "--output", str(BUILT), "--disable-build-servers",
        "-p:MachineCode=true", "-p:RunAnalyzers=false", f"-p:AppleMinOSVersion={OLDEST_MACOS}",
    ]
    if subprocess.run(command, cwd=CHECKOUT).returncode:
        sys.exit("error: dotnet could not compile the library of consensuscluster; its messages are above.")


def platform_tag(library: bytes, system: str, machine: str) -> str:
    """Where the library runs. Python's own tag says where the interpreter does, which may be more."""
    if system == "darwin":
        return f"macosx_{OLDEST_MACOS.replace('.', '_')}_{machine}"
    if system != "linux":
        return re.sub(r"[-.]", "_", sysconfig.get_platform())
    glibc = [int(minor) for minor in re.findall(rb"\0GLIBC_2\.(\d+)", library)]
    return f"manylinux_2_{max(glibc)}_{machine}" if glibc else f"musllinux_1_2_{machine}"


class BuildWithLibrary(build_py):  # type: ignore[misc]
    def run(self) -> None:
        compile_libraries()
        super().run()
        package = (HERE if self.editable_mode else Path(self.build_lib)) / "consensuscluster"
        for library in BUILT.glob(LIBRARIES):
            # Writing into the old file would crash an interpreter that has it loaded.
            (package / library.name).unlink(missing_ok=True)
            shutil.copy(library, package)
        if not self.editable_mode:
            shutil.copy(CHECKOUT / "LICENSE", package)


class SourcesWithLibrary(sdist):  # type: ignore[misc]
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        for name in SOURCES:
            source, copy = CHECKOUT / name, Path(base_dir, CARRIED, name)
            copy.parent.mkdir(parents=True, exist_ok=True)
            if source.is_dir():
                shutil.copytree(source, copy, ignore=shutil.ignore_patterns("bin", "obj"))
            else:
                shutil.copy(source, copy)


class PlatformWheel(bdist_wheel):  # type: ignore[misc]
    """ctypes ties the wheel to a platform, but to no version of Python."""

    def get_tag(self) -> tuple[str, str, str]:
        code = b"".join(library.read_bytes() for library in BUILT.glob(LIBRARIES))
        # An editable install asks before it builds, and its wheel goes nowhere.
        if not code:
            return "py3", "none", super().get_tag()[2]
        return "py3", "none", platform_tag(code, sys.platform, platform.machine())


class BinaryDistribution(Distribution):  # type: ignore[misc]
    def has_ext_modules(self) -> bool:
        return True


if __name__ == "__main__":
    setup(
        version=read_version(),
        distclass=BinaryDistribution,
        cmdclass={"build_py": BuildWithLibrary, "sdist": SourcesWithLibrary, "bdist_wheel": PlatformWheel},
    )
