"""Exudyn integrates the dynamics implicitly, with exact loops. Bennett's is closed at B by a ball,
which is enough, and still has one redundant constraint."""

from __future__ import annotations

import math

import exudyn as exu
import numpy as np
from exudyn import itemInterface as items

from . import FourBar


def prepared(linkage: FourBar, poses: int):
    p, axes = linkage.points, linkage.axes
    container = exu.SystemContainer()
    system = container.AddSystem()
    names = "OC" if linkage.has_balls else "OAC"
    parents = [-1, -1] if linkage.has_balls else [-1, 0, -1]

    def turned(at: str):
        """Each joint turns about its own z."""
        x = np.cross(axes[at], [0.3, 0.5, 0.7])
        x /= np.linalg.norm(x)
        return np.column_stack([x, np.cross(axes[at], x), axes[at]])

    def own(at: str, point: str):
        return turned(at).T @ (p[point] - p[at])

    count = len(names)
    node = system.AddNode(
        items.NodeGenericODE2(
            referenceCoordinates=[0.0] * count,
            initialCoordinates=[0.0] * count,
            initialCoordinates_t=[1.0, *linkage.rates.values()],
            numberOfODE2Coordinates=count,
        )
    )
    turns = [turned("O").T @ turned(at) if at == "A" else turned(at) for at in names]
    offsets = [own("O", at) if at == "A" else p[at] for at in names]
    tree = system.AddObject(
        items.ObjectKinematicTree(
            nodeNumber=node,
            jointTypes=[exu.JointType.RevoluteZ] * count,
            linkParents=parents,
            jointTransformations=exu.Matrix3DList(turns),
            jointOffsets=exu.Vector3DList(offsets),
            linkInertiasCOM=exu.Matrix3DList(
                [np.eye(3) * (1e9 if at == "O" else 1) for at in names]
            ),
            linkCOMs=exu.Vector3DList([[0, 0, 0]] * count),
            linkMasses=[1.0] * count,
        )
    )
    near = (0, own("O", "A")) if linkage.has_balls else (1, own("A", "B"))
    far = count - 1, own("C", "B")
    markers = [
        system.AddMarker(
            items.MarkerKinematicTreeRigid(objectNumber=tree, linkNumber=link, localPosition=place)
        )
        for link, place in (near, far)
    ]
    if linkage.has_balls:
        length = float(np.linalg.norm(p["B"] - p["A"]))
        system.AddObject(items.DistanceConstraint(markerNumbers=markers, distance=length))
    else:
        system.AddObject(items.SphericalJoint(markerNumbers=markers))
    kinds = exu.OutputVariableType
    sensors = [
        system.AddSensor(
            items.SensorKinematicTree(
                objectNumber=tree,
                linkNumber=far[0],
                localPosition=far[1],
                storeInternal=True,
                outputVariableType=kind,
            )
        )
        for kind in (kinds.Position, kinds.Velocity, kinds.Acceleration)
    ]
    system.Assemble()
    settings = exu.SimulationSettings()
    settings.timeIntegration.numberOfSteps, settings.timeIntegration.endTime = poses, math.tau
    settings.timeIntegration.newton.useModifiedNewton = True
    if not linkage.has_balls:
        settings.linearSolverType = exu.LinearSolverType.EigenDense
        settings.linearSolverSettings.ignoreSingularJacobian = True
    settings.solutionSettings.writeSolutionToFile = False
    settings.solutionSettings.sensorsWritePeriod = 0

    def job():
        system.SolveDynamic(settings)
        return np.array([system.GetSensorStoredData(each)[:poses, 1:] for each in sensors])

    return job
