"""Pinocchio has no solver for loops, so this is the usual one on its kinematics: a Taylor step, one
of Newton's, and two linear systems for the rates."""

from __future__ import annotations

import math

import numpy as np
import pinocchio as pin

from . import FourBar

ALIGNED = pin.LOCAL_WORLD_ALIGNED


def prepared(linkage: FourBar, poses: int):
    p, axes, model = linkage.points, linkage.axes, pin.Model()

    def hinge(parent: int, at: str, origin) -> int:
        place = pin.SE3(np.eye(3), p[at] - origin)
        return model.addJoint(parent, pin.JointModelRevoluteUnaligned(axes[at]), place, at)

    def frame(joint: int, offset) -> int:
        place = pin.SE3(np.eye(3), offset)
        return model.addFrame(pin.Frame(f"{joint}", joint, place, pin.FrameType.OP_FRAME))

    crank = hinge(0, "O", 0)
    if linkage.has_balls:
        near = frame(crank, p["A"] - p["O"])
    else:
        near = frame(hinge(crank, "A", p["O"]), p["B"] - p["A"])
    far = frame(hinge(0, "C", 0), p["B"] - p["C"])
    data, step, square = model.createData(), math.tau / poses, np.sum((p["B"] - p["A"]) ** 2)

    def closure(q):
        """With balls it is the rod's length. With hinges, B alone fixes both unknowns."""
        pin.computeJointJacobians(model, data, q)
        jacobians = [pin.getFrameJacobian(model, data, f, ALIGNED)[:3] for f in (near, far)]
        gap = data.oMf[near].translation - data.oMf[far].translation
        return gap, jacobians[0] - jacobians[1], jacobians[1]

    def job():
        q, v, a = np.zeros((3, model.nq))
        v[0], found = 1.0, np.empty((3, poses, 3))
        for pose in range(poses):
            gap, jacobian, of_b = closure(q)
            if linkage.has_balls:
                row = gap @ jacobian
                q[1] -= (gap @ gap - square) / 2 / row[1]
                v[1] = -row[0] / row[1]
            else:
                free = jacobian[:, 1:]
                inverse = np.linalg.solve(free.T @ free, free.T)
                q[1:] -= inverse @ gap
                v[1:] = -inverse @ jacobian[:, 0]
            a[:] = 0
            pin.forwardKinematics(model, data, q, v, a)
            first, second = (
                pin.getFrameClassicalAcceleration(model, data, f, ALIGNED).linear
                for f in (near, far)
            )
            if linkage.has_balls:
                rate = jacobian @ v
                a[1] = -(gap @ (first - second) + rate @ rate) / row[1]
            else:
                a[1:] = -inverse @ (first - second)
            found[:, pose] = data.oMf[far].translation, of_b @ v, second + of_b @ a
            q += step * (v + step / 2 * a)
        return found

    return job
