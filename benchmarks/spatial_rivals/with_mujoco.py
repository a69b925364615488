"""MuJoCo integrates the dynamics, with soft loops. A vast armature keeps the crank's speed, and the
whole run stays in C."""

from __future__ import annotations

import math

import mujoco
import numpy as np
from mujoco import rollout

from . import FourBar

_MASS = '<inertial pos="0 0 0" mass="1" diaginertia="1 1 1"/>'


def prepared(linkage: FourBar, poses: int):
    p, step = linkage.points, math.tau / poses

    def words(vector) -> str:
        return " ".join(map(repr, map(float, vector)))

    def hinge(at: str, extra: str = "") -> str:
        place, axis = words(p[at]), words(linkage.axes[at])
        return f'{_MASS}<joint pos="{place}" axis="{axis}" {extra}/>'

    stiff = f'solref="{2 * step} 1" solimp="0.9999 0.9999 0.001"'
    if linkage.has_balls:
        near = f'<site name="near" pos="{words(p["A"])}"/>'
        tendon = (
            '<tendon><spatial name="rod"><site site="near"/><site site="B"/></spatial></tendon>'
        )
        loop = f'{tendon}<equality><tendon tendon1="rod" {stiff}/></equality>'
    else:
        near = f'<body>{hinge("A")}<site name="near" pos="{words(p["B"])}"/></body>'
        loop = f'<equality><connect site1="near" site2="B" {stiff}/></equality>'
    sensors = (f'<frame{kind} objtype="site" objname="B"/>' for kind in ("pos", "linvel", "linacc"))
    model = mujoco.MjModel.from_xml_string(
        f"""<mujoco>
        <option timestep="{step}" gravity="0 0 0"><flag contact="disable"
        island="disable"/></option> <worldbody>
            <body>{hinge("O", 'armature="1e9"')}{near}</body>
            <body>{hinge("C")}<site name="B" pos="{words(p["B"])}"/></body>
        </worldbody>
        {loop}<sensor>{"".join(sensors)}</sensor>
        </mujoco>"""
    )
    data = mujoco.MjData(model)
    data.qvel = [1.0, *linkage.rates.values()]
    start = np.concatenate([[0.0], data.qpos, data.qvel])

    def job():
        readings = rollout.rollout(model, data, start, nstep=poses)[1]
        return readings.reshape(poses, 3, 3).swapaxes(0, 1)

    return job
