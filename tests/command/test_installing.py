"""The package as pip installs it, away from the checkout."""

import shutil
import subprocess
import sys

import pytest

from support.extension import ROOT, tracked_files


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source") / "a clone"
    for name in tracked_files():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / name)
    for step in (
        "init -q",
        "add -A",
        "-c user.name=test -c user.email=test@localhost commit -qm all",
    ):
        subprocess.run(["git", *step.split()], cwd=folder, check=True)
    return folder


def pip(*arguments):
    subprocess.run(
        [
            sys.executable,
            "-m",
            "pip",
            *map(str, arguments),
            "-q",
            "--no-deps",
            "--no-build-isolation",
        ],
        check=True,
    )


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_main_job_runs_from_an_installed_package(clone, tmp_path, source):
    origin, site = f"git+{clone.as_uri()}", tmp_path / "site"
    if source == "wheel":
        pip("wheel", clone, "-w", tmp_path)
        (origin,) = tmp_path.glob("*.whl")
    pip("install", "--target", site, origin)
    product = {
        name
        for name in tracked_files()
        if name.split("/")[0] in ("addon", "cli", "kinematics_core")
    }
    assert [name for name in product if not (site / "centrode" / name).exists()] == []
    script = (
        f"import sys; sys.path.insert(0, {str(site)!r}); import centrode.cli.main as command\n"
        "assert 'site' in command.__file__\n"
        "sys.exit(command.main('render offset-slider-crank "
        "--frames 2 --size 160x90 -o x.mp4'.split()))"
    )
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
    assert (tmp_path / "x.mp4").stat().st_size > 1000
