"""A build that lacks a tool says which, and a wheel says where it runs."""
import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

PACKAGE = Path(__file__).resolve().parents[2] / "src/python"

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the stand-ins for tools are shell scripts")


def failed_build(package, tools):
    environment = {**os.environ, "PATH": str(tools), "DOTNET_ROOT": ""}
    done = subprocess.run([sys.executable, "setup.py", "build_py", "--build-lib", tools / "lib"], cwd=package,
                          env=environment, capture_output=True, text=True, timeout=60)
    assert done.returncode != 0 and "Traceback" not in done.stderr
    return done.stderr.splitlines()[-1]


@pytest.mark.parametrize("dotnet, cause", [(None, ".NET 10 SDK"), ("exit 145", ".NET 10 SDK"), ("exit 0", "linker")])
def test_a_missing_tool(tmp_path, dotnet, cause):
    if dotnet:
        (tmp_path / "dotnet").write_text(f"#!/bin/sh\n{dotnet}\n")
        (tmp_path / "dotnet").chmod(0o755)
    assert cause in failed_build(PACKAGE, tmp_path)


def test_the_folder_without_its_repository(tmp_path):
    shutil.copy(PACKAGE / "setup.py", tmp_path)
    assert "the whole repository" in failed_build(tmp_path, tmp_path)


@pytest.mark.parametrize("library, system, machine, tag", [
    (b"\0GLIBC_2.2.5\0GLIBC_2.34\0GLIBC_2.9\0", "linux", "x86_64", "manylinux_2_34_x86_64"),
    (b"\0libc.musl-aarch64.so.1\0", "linux", "aarch64", "musllinux_1_2_aarch64"),
    (b"", "darwin", "arm64", "macosx_12_0_arm64"),
])
def test_the_tag_is_that_of_the_library(library, system, machine, tag):
    assert runpy.run_path(str(PACKAGE / "setup.py"))["platform_tag"](library, system, machine) == tag
