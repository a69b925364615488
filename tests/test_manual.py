"""Every snippet of the README and the manual runs, and every link leads somewhere."""

import re
import shlex
from pathlib import Path

import pytest

import centrode
from centrode.kinematics_core.figures.compose import compose
from centrode.kinematics_core.planar.pairs import PAIR_TABLES
from centrode.kinematics_core.sources import Source, example_source
from centrode.kinematics_core.spatial.reading.definition import schema
from centrode.kinematics_core.view import OVERLAYS
from support.command import run

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def snippets(language):
    return [
        pytest.param(code, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, code in enumerate(
            re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.S)
        )
    ]


@pytest.mark.parametrize("code", snippets("toml"))
def test_files(code):
    """A part of a file names, in its first line, the example that it belongs in."""
    source = Source(code)
    if whole := re.match(r"# in ([a-z-]+)", code):
        source = example_source(whole[1]).changed(source.definition())
    assert compose(source.mechanism(), 12).drawn


@pytest.mark.parametrize("code", snippets("python"))
def test_python(code, capsys, tmp_path, monkeypatch):
    """What a `print` gives stands in the comment after it."""
    monkeypatch.chdir(tmp_path)
    if "bpy" in code:
        import bpy

        bpy.ops.wm.read_homefile(use_empty=True)
        centrode.register()
    try:
        exec(code, {})
    finally:
        if "bpy" in code:
            centrode.unregister()
    assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*\)  # (.*)", code)


@pytest.mark.parametrize(
    "code", [each for each in snippets("sh") if each.values[0].startswith("centrode")]
)
def test_commands(code, tmp_path):
    for line in code.splitlines():
        command, _, target = line.partition("  #")[0].partition(" > ")
        arguments = shlex.split(command)[1:]
        if arguments[0] == "render":
            arguments += ["--size", "128x72", "--fps", "1"] + ["--frames", "2"] * (
                "--frames" not in arguments
            )
        printed = run(*arguments, cwd=tmp_path).stdout
        if target:
            (tmp_path / target.strip()).write_text(printed, "utf-8")
        assert printed or list(tmp_path.iterdir())


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_manual_covers_every_example_overlay_and_pair():
    def page(name):
        return (ROOT / "docs" / name).read_text("utf-8")

    assert [name for name in centrode.examples() if f"`{name}`" not in page("gallery.md")] == []
    assert [name for name in OVERLAYS if f"`{name}`" not in page("overlays.md")] == []
    assert [
        name
        for name in PAIR_TABLES
        if f"[[{name}]]" not in page("file-format.md") + page("gears-and-cams.md")
    ] == []
    spatial = [word for name, keys in schema().items() for word in (f"[[{name}]]", *keys)]
    pages = page("spatial.md") + page("gears-and-cams.md")
    assert [word for word in spatial if f"`{word}" not in pages] == []
