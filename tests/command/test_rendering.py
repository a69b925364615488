"""Renders, decoded and looked into; and what an interruption leaves."""

import signal
import subprocess
import time
from functools import partial

import av
import numpy as np
import pytest
from PIL import Image

import centrode
from support.command import COMMAND, refusal, run

VELOCITY, CENTRE, CRANK = (0xD6, 0x3A, 0x0A), (0x5A, 0x2B, 0xC8), (0x9C, 0xC0, 0xE4)
SMALL = "--size", "320x180"


def decoded(path):
    with av.open(str(path)) as video:
        stream = video.streams.video[0]
        return stream.codec_context, [
            frame.to_ndarray(format="rgb24") for frame in video.decode(stream)
        ]


def where(picture, colour, within=30):
    rows, columns = np.nonzero(
        np.abs(np.array(picture)[..., :3].astype(int) - colour).max(2) < within
    )
    return columns - 1j * rows


def test_in_the_video_the_crank_goes_round_the_right_way(tmp_path):
    done = run(
        "render",
        "offset-slider-crank",
        "--view",
        "flat",
        "--frames",
        8,
        "--size",
        "641x361",
        "-o",
        tmp_path / "моє відео #1.mp4",
    )
    assert "8/8" in done.stderr
    assert "Cycles" not in done.stderr
    assert not done.stdout
    assert [path.name for path in tmp_path.iterdir()] == ["моє відео #1.mp4"]
    codec, frames = decoded(tmp_path / "моє відео #1.mp4")
    assert (codec.name, codec.pix_fmt, codec.width, codec.height, len(frames)) == (
        "h264",
        "yuv420p",
        642,
        362,
        8,
    )
    middles = np.array(
        [
            np.median((seen := where(frame, CRANK, 9)).real) + 1j * np.median(seen.imag)
            for frame in frames
        ]
    )
    angles = centrode.solve(centrode.load("offset-slider-crank"), frames=8).angle("crank")
    assert (
        np.abs(np.angle((middles - middles.mean()) / np.exp(1j * np.radians(angles)))).max() < 0.4
    )
    assert all(
        len(where(frame, VELOCITY, 45)) > 50 and len(where(frame, CENTRE, 60)) > 20
        for frame in frames
    )


def test_webm_in_the_dark_theme_and_in_perspective(tmp_path):
    run(
        "render",
        "ladder",
        "--frames",
        3,
        *SMALL,
        "--theme",
        "dark",
        "--view",
        "3d",
        "-o",
        tmp_path / "x.webm",
    )
    codec, frames = decoded(tmp_path / "x.webm")
    assert (codec.name, len(frames)) == ("vp9", 3)
    assert np.median(frames[0]) < 40
    assert np.abs(frames[0].astype(int) - frames[1]).max() > 100


def test_a_sequence_can_be_transparent(tmp_path):
    run("render", "shaper", "--frames", 2, *SMALL, "--transparent", "-o", tmp_path / "f-###.png")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["f-001.png", "f-002.png"]
    alpha = np.array(Image.open(tmp_path / "f-002.png"))[..., 3]
    assert (np.median(alpha), alpha.max()) == (0, 255)


@pytest.mark.slow
def test_without_opengl_cycles_renders_and_says_so(tmp_path):
    blind = {"__EGL_VENDOR_LIBRARY_FILENAMES": "/none", "VK_ICD_FILENAMES": "/none", "DISPLAY": ""}
    done = run(
        "render",
        "offset-slider-crank",
        "--size",
        "480x270",
        "--samples",
        4,
        "-o",
        tmp_path / "x.png",
        environment=blind,
    )
    assert "Cycles" in done.stderr
    assert len(where(Image.open(tmp_path / "x.png"), VELOCITY, 10)) > 30


def test_eevee(tmp_path):
    run(
        "render",
        "offset-slider-crank",
        "--size",
        "480x270",
        "--engine",
        "eevee",
        "--samples",
        1,
        "-o",
        tmp_path / "x.png",
    )
    assert len(where(Image.open(tmp_path / "x.png"), VELOCITY, 10)) > 30


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.slow
def test_an_interrupted_render_keeps_the_old_file_and_resumes(tmp_path, how):
    output, folder = tmp_path / "x.mp4", tmp_path / "x.mp4.frames"
    output.write_text("last year's video")
    arguments = ["render", "shaper", "--frames", "150", *SMALL, "-o", str(output)]
    # A test run in the background inherits an ignored Ctrl+C, which a terminal's user has not.
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(
        [*COMMAND, *arguments], stderr=subprocess.PIPE, text=True, preexec_fn=heed
    ) as process:
        while len(list(folder.glob("frame-*.png"))) < 2 and process.poll() is None:
            time.sleep(0.02)
        process.send_signal(how)
        assert "Traceback" not in process.communicate()[1]
    assert output.read_text() == "last year's video"
    # The same job resumes; a changed one starts afresh.
    changed = ["--set", "crank=90"] * (how == signal.SIGTERM)
    assert ("Resuming" in run(*arguments, *changed).stderr) == (not changed)
    assert len(decoded(output)[1]) == 150
    assert not folder.exists()


@pytest.mark.slow
def test_ranges_share_a_video_and_the_last_one_joins_it(tmp_path):
    arguments = "render", "shaper", "--frames", 4, *SMALL, "-o", tmp_path / "x.mp4", "--range"
    assert "2 other frames" in run(*arguments, "3-4").stderr
    assert not (tmp_path / "x.mp4").exists()
    assert "frames 1 to 4" in refusal(*arguments, "4-9")
    run(*arguments, "1-2")
    assert len({frame.tobytes() for frame in decoded(tmp_path / "x.mp4")[1]}) == 4
