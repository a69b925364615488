"""The offset slider-crank as a lecturer would write it for Manim, in 151 frames. `Full` shows the
arrows, labels, centre, paths, values and legend of Centrode's demonstration. `Bare` has no table,
legend or labels on its arrows. video.py times both."""

from typing import NamedTuple

import manim as m
import numpy as np

CRANK, ROD, OFFSET, OMEGA, FRAMES = 0.3, 1.0, 0.49, -5.0, 151
START = np.radians(150)
INK, VELOCITY, CENTRE = "#1D232B", "#D63A0A", "#5A2BC8"


class State(NamedTuple):
    """Vectors are complex numbers."""

    places: dict
    velocities: dict
    rod_omega: float

    def tip(self, name):
        return self.places[name] + 0.2 * self.velocities[name]


def state(angle):
    a = CRANK * np.exp(1j * angle)
    b = a.real + np.sqrt(ROD**2 - (OFFSET - a.imag) ** 2) + 1j * OFFSET
    c = a + 0.4 * (b - a)
    rod_omega = -OMEGA * a.real / (b - a).real
    velocities = [1j * OMEGA * a + 1j * rod_omega * (each - a) for each in (a, b, c)]
    centre = b.real + 1j * np.clip(b.real * np.tan(angle), -1.5, 1.5)
    places = {"O": 0j, "A": a, "B": b, "C": c, "P": centre}
    return State(places, dict(zip("ABC", velocities, strict=True)), rod_omega)


def seen(place):
    return np.array([4.5 * place.real - 3, 4.5 * place.imag - 0.5, 0])


class Bare(m.Scene):
    def construct(self):
        self.camera.background_color = "#FCFBF8"
        self.angle = m.ValueTracker(START)
        self.show()
        turn = self.angle.animate.increment_value(-m.TAU)
        self.play(turn, run_time=(FRAMES - 0.5) / 30, rate_func=m.linear)

    def now(self):
        return state(self.angle.get_value())

    def show(self):
        self.add(m.Text("Offset slider-crank", color=INK, font_size=32).to_corner(m.UL))
        for y in (OFFSET - 0.05, OFFSET + 0.05):
            self.add(m.Line(seen(0.45 + 1j * y), seen(1.35 + 1j * y), color=INK))
        path = m.ParametricFunction(lambda t: seen(state(t).places["C"]), (0, m.TAU, 0.05))
        self.add(path.set_color("#1F6CB0"), m.always_redraw(self.moving_parts))
        for name in "OABCP":
            self.label(name, INK, lambda name=name: self.now().places[name])
        self.value(0, "φ", "°", INK, lambda: np.degrees(self.angle.get_value()) % 360)

    def moving_parts(self):
        places, velocities, _ = now = self.now()
        o, a, b, _, p = map(seen, places.values())
        return m.VGroup(
            m.Rectangle(INK, 0.4, 0.6, fill_color="#A5D6BE", fill_opacity=1).move_to(b),
            m.Line(o, a, color="#9CC0E4", stroke_width=24),
            m.Line(a, b, color="#EFCF8E", stroke_width=24),
            *(m.DashedLine(each, p, color=CENTRE, stroke_width=2) for each in (a, b)),
            *(m.Dot(seen(place), color=INK) for place in places.values()),
            *(
                m.Arrow(seen(places[n]), seen(now.tip(n)), buff=0, color=VELOCITY)
                for n in velocities
            ),
        )

    def label(self, words, colour, place):
        text = m.MarkupText(f"<i>{words}</i>", color=colour, font_size=28)
        self.add(text.add_updater(lambda each: each.next_to(seen(place()), m.UL, 0.15)))

    def value(self, row, symbol, unit, colour, value):
        number = m.DecimalNumber(100, 1, mob_class=m.Text, color=colour, font_size=28)
        number.move_to([5.1, 3.5 - 0.5 * row, 0]).add_updater(lambda n: n.set_value(value()))
        for words, side in ((f"{symbol} =", m.LEFT), (unit, m.RIGHT)):
            self.add(m.MarkupText(words, color=colour, font_size=26).next_to(number, side))
        self.add(number)


class Full(Bare):
    def show(self):
        self.add(m.DashedVMobject(m.Circle(4.5 * CRANK, INK, stroke_width=2).move_to(seen(0j)), 48))
        legend = m.Text("20 cm     100 cm/s     instant centre", color=INK, font_size=24)
        self.add(legend.to_corner(m.DL))
        super().show()
        self.value(1, "t", "s", INK, lambda: (self.angle.get_value() - START) / OMEGA)
        for row, name in enumerate("ABC", 2):
            symbol = f"v<sub>{name}</sub>"
            self.label(symbol, VELOCITY, lambda name=name: self.now().tip(name))
            self.value(
                row, symbol, "cm/s", VELOCITY, lambda n=name: 100 * abs(self.now().velocities[n])
            )
        self.value(5, "ω<sub>crank</sub>", "rad/s", CENTRE, lambda: OMEGA)
        self.value(6, "ω<sub>rod</sub>", "rad/s", CENTRE, lambda: self.now().rod_omega)
