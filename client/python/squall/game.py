"""Drives a stage as a game does. Places and winds here are in the game's axes and units."""

from __future__ import annotations

import contextlib
import queue
from dataclasses import dataclass, field
from typing import Any, Iterable, Mapping, Sequence

import numpy as np
import numpy.typing as npt

from .connection import Connection, Error, Fields, Refused
from .frame import Floats
from .values import plain, points_of


@dataclass
class Pose:
    position: npt.ArrayLike
    #: A quaternion: x, y, z and w.
    rotation: npt.ArrayLike = (0, 0, 0, 1)
    #: By name, seven numbers each: a position and a quaternion, relative to the actor.
    joints: Mapping[str, npt.ArrayLike] = field(default_factory=dict)
    teleport: bool = False


@dataclass
class Spawn:
    #: Of a new effect, motor or probe, such as "effects.slam_7".
    path: str
    #: As in a scene file.
    fields: Fields
    position: npt.ArrayLike | None = None
    rotation: npt.ArrayLike = ()


@dataclass(frozen=True)
class Answer:
    tick: int
    #: At each of the frame's points: (N, 3).
    winds: Floats
    #: What the stage has refused since the last answer.
    refusals: list[str]


class Game:
    """Comes from Stage.drive. All that it adds to the stage vanishes when it is closed."""

    def __init__(self, connection: Connection, setup: Fields) -> None:
        self._connection = connection
        self._requests: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._requests.put(connection.message("DriveRequest", {"setup": setup}))
        self._responses = connection.stream("Drive", iter(self._requests.get, None))
        self._joint_names: dict[str, list[str]] = {}

    def frame(self, time: float, poses: Mapping[str, Pose] | None = None,
              spawns: Iterable[Spawn] = (), removals: Sequence[str] = (),
              points: npt.ArrayLike = ()) -> Answer:
        """Sends one frame, and waits for the wind at `points`. `time` must rise."""
        if removals:
            self._joint_names.clear()  # The server forgets those of an actor that goes.
        self._requests.put(self._connection.message("DriveRequest", {"frame": {
            "time": time,
            "poses": [self._pose(actor, pose) for actor, pose in (poses or {}).items()],
            "spawns": [{
                "path": spawn.path,
                "fields": plain(spawn.fields),
                "position": None if spawn.position is None else points_of(spawn.position)[0],
                "rotation": plain(spawn.rotation),
            } for spawn in spawns],
            "removals": list(removals),
            "points": [part for point in points_of(points) for part in point.values()],
        }}))
        response = next(self._responses, None)
        if response is None:
            raise Refused("this game has ended; call drive again", "FAILED_PRECONDITION")
        winds = np.array(response.winds, dtype=np.float32).reshape(-1, 3)
        return Answer(response.tick, winds, list(response.refusals))

    def close(self) -> None:
        self._requests.put(None)
        with contextlib.suppress(Error):
            next(self._responses, None)  # The call ends once the game has left the stage.

    def __enter__(self) -> Game:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _pose(self, actor: str, pose: Pose) -> Fields:
        names = list(pose.joints)
        known = self._joint_names.get(actor)
        self._joint_names[actor] = names
        return {
            "actor": actor,
            "position": points_of(pose.position)[0],
            "rotation": plain(pose.rotation),
            "joints": np.ravel(plain(list(pose.joints.values()))).tolist(),
            "joint_names": [] if names == known else names,
            "teleport": pose.teleport,
        }
