"""A report's overview in words, for the command and the panel alike."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..errors import counted
from ..messages import listing
from .report import Report


def summary(report: Report) -> Iterator[tuple[str, str]]:
    """Headings, each with a line of text; a heading may come several times running."""
    structure, drives = report["structure"], report["drives"]

    def spelled(value: float, unit: str) -> str:
        return f"{value:.6g}{'' if unit == '°' else ' '}{unit}"

    def position(values: Sequence[float]) -> str:
        return ", ".join(
            f"{d['of']} at {spelled(v, d['unit'])}" for d, v in zip(drives, values, strict=True)
        )

    rolling = f" ({structure['rolling_pairs']} rolling)" * bool(structure["rolling_pairs"])
    yield "Links", f"{structure['links']}, with the ground"
    yield "Pairs", f"{structure['lower_pairs']} lower, {structure['higher_pairs']} higher{rolling}"
    yield "Grübler", structure["formula"]
    reason = f": {structure['reason']}" if structure["reason"] else ""
    yield "Mobility", f"{counted(structure['mobility'], 'degree')} of freedom{reason}"
    for group in structure["groups"]:
        yield "Groups", f"{listing(group['links'])}: {group['summary']}"
    for bar in structure["grashof"]:
        extremes, middles = bar["sums"]
        sign = "=" if bar["class"] == "change-point" else "<" if extremes < middles else ">"
        yield (
            "Grashof",
            f"{'-'.join(bar['links'][1:])}: {bar['class']} ({extremes:.6g} {sign} {middles:.6g})",
        )
    for kind in ("rotation", "rocking", "translation", "general", "fixed"):
        links = [link for link, its in structure["motions"].items() if its == kind]
        if len(links) > (kind == "fixed"):
            yield "Motion", f"{listing(links, 20)}: {kind}"
    for stroke in structure["strokes"]:
        ratio = stroke["quick_return_ratio"]
        quick = f"; quick-return ratio {ratio:.4g}" if ratio and ratio > 1.0005 else ""
        ends = " and ".join(map(position, stroke["extreme_positions"]))
        yield (
            "Stroke",
            f"{stroke['link']}: {spelled(stroke['stroke'], stroke['unit'])}, "
            f"extreme with {ends}{quick}",
        )
    for angle in structure["transmission_angles"]:
        yield (
            "Transmission",
            f"at {angle['point']}: from {angle['min']:.4g}° to {angle['max']:.4g}°",
        )
    for each in structure["singular_positions"]:
        yield (
            each["kind"].capitalize(),
            f"{listing(each['links'])}, with {position(each['position'])}",
        )
    yield from _higher_pairs(report)
    if cycle := report["cycle"]:
        yield "Cycle", cycle["note"] or f"{cycle['duration']:.6g} s"


def _higher_pairs(report: Report) -> Iterator[tuple[str, str]]:
    unit = report["unit"]
    for gear in report["gears"]:
        ratio = f", ratio {gear['ratio']:.6g}" if gear["ratio"] else ""
        teeth = listing(map(str, gear["teeth"]))
        yield (
            "Gears",
            f"{listing(gear['links'])}: {gear['kind']}, {teeth} teeth, "
            f"module {gear['module']:.6g} {unit}{ratio}",
        )
        radii = (
            name + " " + " / ".join(f"{r:.6g}" for r in gear[f"{name}_radii"])
            for name in ("pitch", "base", "tip", "root")
        )
        yield "Gears", f"radii in {unit}: {', '.join(radii)}"
        yield (
            "Gears",
            f"pressure angle {gear['working_pressure_angle']:.5g}°, "
            f"contact ratio {gear['contact_ratio']:.3f}",
        )
        for warning in gear["warnings"]:
            yield "Warning", warning
    for cam in report["cams"]:
        steepest = cam["greatest_pressure_angle"]
        pressure = "" if steepest is None else f", pressure angle up to {round(steepest, 9):.3g}°"
        sharpest = f"least radius of curvature {cam['least_radius_of_curvature']:.4g} {unit}"
        yield "Cam", f"{listing(cam['links'])}: {cam['follower']} follower, {sharpest}{pressure}"
