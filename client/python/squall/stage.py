"""One stage of a server: its scene, its clock, its wind and its session."""

from __future__ import annotations

import getpass
import os
import queue
import uuid
import warnings
from pathlib import Path
from typing import Any, Iterator, Mapping, Sequence

import numpy.typing as npt
from google.protobuf import json_format

from .connection import Connection, Fields
from .frame import Floats, Frame
from .game import Game
from .model_files import files_of
from .values import path_of, plain, points_of

PIECE_BYTES = 1 << 20
#: An axis, "x", "y" or "z", and a place along it in metres.
Slices = Sequence[tuple[str, float]]

#: Frames carry a steady subset of more than this.
MOST_PARTICLES = 1 << 15


def connect(server: str | None = None, *, stage: str = "", author: str | None = None,
            token: str | None = None, ca: str | os.PathLike[str] | None = None) -> Stage:
    """`server` is HOST:PORT or an invitation. What is left out comes from SQUALL_SERVER,
    SQUALL_TOKEN and SQUALL_CA."""
    connection = Connection(server or os.environ.get("SQUALL_SERVER") or "127.0.0.1:50551",
                            token or os.environ.get("SQUALL_TOKEN"),
                            ca or os.environ.get("SQUALL_CA"))
    return Stage(connection, stage, author or getpass.getuser())


def _subscription(slices: Slices, volume: bool, points: npt.ArrayLike) -> Fields:
    return {
        "probes": True,
        "instances": True,
        "cloths": True,
        "emitters": True,
        "particles": MOST_PARTICLES,
        "slices": [{"axis": f"AXIS_{axis.upper()}", "position": at} for axis, at in slices],
        "volume": volume,
        "points": points_of(points),
    }


class Stage:
    """Comes from connect. Its methods raise squall.Refused or squall.Unreachable."""

    def __init__(self, connection: Connection, name: str, author: str) -> None:
        self.connection = connection
        self.name = name
        self.author = author

    def __enter__(self) -> Stage:
        return self

    def __exit__(self, *exception: object) -> None:
        self.connection.close()

    def get(self, path: str = "") -> Any:
        """The value now in force, as a scene file would give it. None if it is unset."""
        return json_format.MessageToDict(self._call("GetValue", path=path).value)

    def set(self, path: str, value: Any) -> int:
        """Returns the tick at which it applies, once it is on the server's disk."""
        return self.edit({path: value})

    def remove(self, path: str) -> int:
        """Removes an entity, or returns a value to its preset or default."""
        return self.edit({path: None})

    def edit(self, values: Mapping[str, Any], *, teleport: bool = False, transient: bool = False,
             what_if: bool = False) -> int:
        """Sets them all or none. None removes. A transient edit is not saved with the scene."""
        changes = [{"path": path, "remove": True} if value is None else
                   {"path": path, "set": plain(value)} for path, value in values.items()]
        edit = {"changes": changes, "teleport": teleport, "transient": transient}
        return int(self._call("Edit", edit=edit, author=self.author, what_if=what_if).tick)

    def spawn(self, effect: str, position: npt.ArrayLike = (0, 0, 0), **fields: Any) -> str:
        """Plays an effect of the library, such as "slam". Returns its path."""
        path = path_of("effects", f"{effect}_{uuid.uuid4().hex[:8]}")
        self.edit({path: {"preset": effect, "position": position, **fields}}, transient=True)
        return path

    def upload(self, file: str | os.PathLike[str], name: str | None = None, **fields: Any) -> str:
        """Adds a model file with its textures, as `name` or the file's. Returns its path."""
        model = Path(file)
        if not model.is_file():
            raise FileNotFoundError(model)

        def pieces() -> Iterator[Any]:
            for label, source in files:
                for start in range(0, max(len(source), 1), PIECE_BYTES):
                    piece = self.connection.message("ImportModelRequest")
                    piece.name = "" if start else label
                    piece.data = source[start:start + PIECE_BYTES]
                    yield piece

        files = [(label, source.read_bytes()) for label, source in files_of(model).items()]
        imported = self.connection.call("ImportModel", pieces())
        for warning in imported.warnings:
            warnings.warn(f"{model.name}: {warning}", stacklevel=2)
        path = path_of("models", name or model.stem)
        self.set(path, {"file": model.name, "asset": imported.hash, **fields})
        return path

    def pause(self) -> int:
        """Each of these four returns the tick that the stage is then at."""
        return self._control(paused=True)

    def play(self) -> int:
        return self._control(paused=False)

    def step(self, ticks: int = 1) -> int:
        """Pauses, and goes forward as fast as it can."""
        return self._control(step=ticks, paused=True)

    def seek(self, tick: int) -> int:
        """Only a playback can."""
        return self._control(seek=tick)

    def status(self) -> dict[str, Any]:
        """The fields of StageStatus that are not zero."""
        status = self._call("GetScene").status
        return {field.name: value for field, value in status.ListFields()}

    def sample(self, points: npt.ArrayLike) -> Floats:
        """The whole wind at (N, 3) points, as (N, 3)."""
        subscription = {"points": points_of(points)}
        return Frame.read(self._call("GetFrame", subscription=subscription).frame, 0).samples

    def frame(self, *, slices: Slices = (), volume: bool = False,
              points: npt.ArrayLike = ()) -> Frame:
        """The present frame."""
        response = self._call("GetFrame", subscription=_subscription(slices, volume, points))
        return Frame.read(response.frame, len(slices))

    def frames(self, rate: float = 0, *, slices: Slices = (), volume: bool = False,
               points: npt.ArrayLike = ()) -> Iterator[Frame]:
        """Frames as they come, about `rate` a second, or each tick's. A slow reader misses some."""
        requests: queue.SimpleQueue[Any] = queue.SimpleQueue()
        requests.put(self.connection.message("WatchRequest", {
            "stage": self.name,
            "subscription": _subscription(slices, volume, points),
            "options": {"frames_per_second": rate, "frames_only": True},
            "window": 8,
        }))
        responses = self.connection.stream("Watch", iter(requests.get, None))
        pieces = bytearray()
        try:
            for response in responses:
                update = response.update
                if response.HasField("piece"):
                    pieces += response.piece.data
                    if not response.piece.last:
                        continue
                    update.ParseFromString(bytes(pieces))
                    pieces.clear()
                if update.HasField("frame"):
                    yield Frame.read(update.frame, len(slices))
                requests.put({"acknowledged": update.number})
        finally:
            requests.put(None)
            responses.close()

    def mark(self, note: str) -> int:
        """Leaves a note in the session, at the present tick, and returns that."""
        return int(self._call("AddMark", mark={"note": note, "author": self.author}, now=True).tick)

    def capture(self, file: str | os.PathLike[str]) -> None:
        """Writes the session so far. The file is replaced whole or not at all."""
        draft = Path(f"{os.fspath(file)}.part")
        try:
            with draft.open("wb") as out:
                for piece in self.connection.stream("Capture", {"stage": self.name}):
                    out.write(piece.data)
            os.replace(draft, file)
        finally:
            draft.unlink(missing_ok=True)

    def drive(self, *, up: str = "+y", forward: str = "+z", left_handed: bool = False,
              metres_per_unit: float = 1, steps: bool = False, delay: float | None = None) -> Game:
        """Joins as a game. With `steps`, the stage ticks as the game's time passes."""
        if self.name not in ("", "main"):
            raise ValueError("a game drives only the main stage")
        return Game(self.connection, {
            "name": self.author, "up": up, "forward": forward, "left_handed": left_handed,
            "metres_per_unit": metres_per_unit, "steps": steps, "delay": delay})

    def _control(self, **fields: Any) -> int:
        return int(self._call("Control", **fields).status.tick)

    def _call(self, method: str, **fields: Any) -> Any:
        return self.connection.call(method, {"stage": self.name, **fields})
