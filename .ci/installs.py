"""A wheel, and an install from a git URL, each serve the demo from outside the checkout.

These install every dependency from the package index, so they are not part of the ordinary suite.
"""

import re
import subprocess
import sys
import zipfile

import pytest

from tests.support.installation import Installation
from tests.support.processes import CHECKOUT
from tests.support.waiting import wait_until


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """Built from the source distribution, so that both are checked."""
    folder = tmp_path_factory.mktemp("dist")
    build = [sys.executable, "-m", "build", "--no-isolation"]  # the install from git is isolated
    subprocess.run([*build, "--outdir", folder, CHECKOUT], check=True)
    [path] = folder.glob("*.whl")
    return path


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    """The bin folder of an environment that has nothing but what Wardrota says that it needs."""
    folder = tmp_path_factory.mktemp("venv")
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", folder], check=True)
    return folder / "bin"


def test_the_wheel_adds_only_our_packages_to_site_packages(wheel):
    with zipfile.ZipFile(wheel) as archive:
        tops = {name.split("/")[0] for name in archive.namelist() if ".dist-info/" not in name}
    assert tops == {path.parent.name for path in CHECKOUT.glob("*/__init__.py")} - {"tests"}


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_install_serves_the_demo_with_its_styles(source, wheel, programs, tmp_path):
    pip = [sys.executable, "-m", "pip", "--python", programs / "python", "--quiet"]
    target = wheel if source == "wheel" else f"git+{CHECKOUT.as_uri()}"
    subprocess.run([*pip, "uninstall", "--yes", "wardrota"], check=True)
    pinned = ["--constraint", CHECKOUT / "constraints.txt"]
    subprocess.run([*pip, "install", *pinned, target], check=True)

    with Installation(tmp_path / "home", [programs / "wardrota"], tmp_path) as installation:
        server = installation.serve("--demo")
        visitor = installation.demo_manager(server.output)
        period = installation.value("SELECT max(id) FROM scheduling_period")
        page = visitor.get(f"/periods/{period}/requests/")
        assets = re.findall(r'"(/static/[^"]+)"', page.text)
        assert {asset.rpartition(".")[2] for asset in assets} >= {"css", "js"}
        assert {visitor.get(asset).status for asset in assets} == {200}

        # Once is enough: both installs have the same dependencies.
        if source == "wheel":
            visitor.post(f"/periods/{period}/generate/", seconds=1)
            done = "SELECT 1 FROM scheduling_run WHERE state = 'done'"
            wait_until(lambda: installation.rows(done), "a search", timeout=300)
