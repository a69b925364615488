"""The offset slider-crank as a lecturer would write it for Manim: 151 frames of one turn, with
arrows, the instant centre, a path, labels and the crank's angle. video.py times it."""

import manim as m
import numpy as np

CRANK, ROD, OFFSET, OMEGA, FRAMES = 0.3, 1.0, 0.49, -5.0, 151
INK, VELOCITY, CENTRE = "#1D232B", "#D63A0A", "#5A2BC8"


def state(angle):
    """Places, and the velocities of A, B and C, as complex numbers."""
    a = CRANK * np.exp(1j * angle)
    b = a.real + np.sqrt(ROD**2 - (OFFSET - a.imag) ** 2) + 1j * OFFSET
    c = a + 0.4 * (b - a)
    rod_omega = -OMEGA * a.real / (b - a).real
    velocities = [1j * OMEGA * a + 1j * rod_omega * (each - a) for each in (a, b, c)]
    centre = b.real + 1j * np.clip(b.real * np.tan(angle), -1.5, 1.5)
    places = {"O": 0j, "A": a, "B": b, "C": c, "P": centre}
    return places, dict(zip("ABC", velocities, strict=True))


def seen(place):
    return np.array([4.5 * place.real - 3, 4.5 * place.imag - 0.5, 0])


class SliderCrank(m.Scene):
    def construct(self):
        self.camera.background_color = "#FCFBF8"
        angle = m.ValueTracker(np.radians(150))

        def at(name):
            return seen(state(angle.get_value())[0][name])

        def moving_parts():
            places, velocities = state(angle.get_value())
            o, a, b, _, p = map(seen, places.values())
            return m.VGroup(
                m.Rectangle(INK, 0.4, 0.6, fill_color="#A5D6BE", fill_opacity=1).move_to(b),
                m.Line(o, a, color="#9CC0E4", stroke_width=24),
                m.Line(a, b, color="#EFCF8E", stroke_width=24),
                *(m.DashedLine(each, p, color=CENTRE, stroke_width=2) for each in (a, b)),
                *(m.Dot(seen(place), color=INK) for place in places.values()),
                *(
                    m.Arrow(at(name), seen(places[name] + 0.2 * v), buff=0, color=VELOCITY)
                    for name, v in velocities.items()
                ),
            )

        self.add(m.Text("Offset slider-crank", color=INK, font_size=32).to_corner(m.UL))
        for y in (OFFSET - 0.05, OFFSET + 0.05):
            self.add(m.Line(seen(0.45 + 1j * y), seen(1.35 + 1j * y), color=INK))
        path = m.ParametricFunction(lambda t: seen(state(t)[0]["C"]), (0, m.TAU, 0.05))
        self.add(path.set_color("#1F6CB0"), m.always_redraw(moving_parts))
        for name in "OABCP":
            label = m.Text(name, color=INK, font_size=28, slant=m.ITALIC)
            self.add(label.add_updater(lambda each, name=name: each.next_to(at(name), m.UL, 0.15)))
        number = m.DecimalNumber(0, 1, mob_class=m.Text, color=INK).move_to([5, 3.4, 0])
        self.add(number.add_updater(lambda n: n.set_value(np.degrees(angle.get_value()) % 360)))
        turn = angle.animate.increment_value(-m.TAU)
        self.play(turn, run_time=(FRAMES - 0.5) / 30, rate_func=m.linear)
