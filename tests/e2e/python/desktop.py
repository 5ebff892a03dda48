"""Runs the programs as a user would: each window on a display of its own, under a real mouse and
keyboard. The tests and the manual's pictures share it."""

from __future__ import annotations

import os
import struct
import subprocess
import time
from pathlib import Path
from typing import Callable, TypeVar

import numpy as np
import numpy.typing as npt

PROJECT = Path(__file__).resolve().parents[3]
PROGRAMS = Path(os.environ.get("SQUALL_BIN", PROJECT / "build/bin"))
PATIENCE_SECONDS = float(os.environ.get("SQUALL_PATIENCE", 90))
Result = TypeVar("Result")
Point = tuple[int, int]


def eventually(probe: Callable[[], Result | None], what: str = "it") -> Result:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (result := probe()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"{what} never came")
        time.sleep(0.03)
    return result


class Desk:
    """A working folder that also holds the user's state, and all that is started from it."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.environment = {
            **{key: value for key, value in os.environ.items() if not key.startswith("SQUALL_")},
            "XDG_STATE_HOME": str(folder / "state"),
            "XDG_CACHE_HOME": str(folder / "cache"),
        }
        self._processes: list[subprocess.Popen[str]] = []

    def start(self, command: list[str], errors: Path | None = None,
              **environment: str) -> subprocess.Popen[str]:
        with open(errors or self.folder / "errors.log", "a") as log:
            process = subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE, stderr=log,
                                       env={**self.environment, **environment}, text=True)
        self._processes.append(process)
        return process

    def serve(self, *arguments: str, at: str = "127.0.0.1:0") -> tuple[subprocess.Popen[str], str]:
        """Returns the server and its address."""
        process = self.start([str(PROGRAMS / "squall-server"), *arguments, "--listen", at,
                              "--backend", "cpu", "--threads", "1"])
        assert process.stdout
        return process, process.stdout.readline().split()[-1]

    def squall(self, *arguments: str) -> str:
        return subprocess.run([str(PROGRAMS / "squall"), *arguments], cwd=self.folder, check=True,
                              env=self.environment, stdout=subprocess.PIPE, text=True).stdout

    def close(self) -> None:
        for process in reversed(self._processes):
            process.terminate()
            process.communicate()


class Window:
    def __init__(self, desk: Desk, program: str, *arguments: str, size: Point = (1280, 720),
                 **environment: str) -> None:
        screen = desk.start(["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen",
                             "0", f"{size[0]}x{size[1]}x24"])
        assert screen.stdout
        self.display = ":" + screen.stdout.readline().strip()
        # xdotool would borrow a key for "ç", and give it back before a busy window had read it.
        subprocess.run(["setxkbmap", "-display", self.display, "us", "altgr-intl"], check=True)
        self._map = desk.folder / f"controls{self.display[1:]}-{screen.pid}"
        self.errors = self._map.with_suffix(".log")
        self.process = desk.start(
            [str(PROGRAMS / program), *arguments, "--size", f"{size[0]}x{size[1]}"], self.errors,
            DISPLAY=self.display, SQUALL_CONTROL_MAP=str(self._map), **environment)
        self._mouse = (-1, -1)
        eventually(self.controls, "the window")
        self.move((size[0] // 2, 12))

    def controls(self) -> dict[str, str]:
        """What the window shows, by name: a text, or where a control is."""
        assert self.process.poll() is None, self.errors.read_text()
        text = self._map.read_text() if self._map.exists() else ""
        return dict(line.partition("\t")[::2] for line in text.splitlines())

    def wait_for(self, name: str, containing: str = "") -> str:
        def shown() -> list[str]:
            text = self.controls().get(name)
            return [text] if text is not None and containing in text else []

        return eventually(shown, f"{name} {containing}")[0]

    def wait_until_gone(self, name: str) -> None:
        eventually(lambda: name not in self.controls(), f"the end of {name}")

    def box(self, name: str) -> list[int]:
        return [int(number) for number in self.wait_for(name).split()]

    def at(self, name: str, across: float = 0.5, down: float = 0.5) -> Point:
        left, top, right, bottom = self.box(name)
        return round(left + (right - left) * across), round(top + (bottom - top) * down)

    def xdotool(self, *arguments: object) -> str:
        return subprocess.run(["xdotool", *map(str, arguments)], check=True, text=True,
                              env={**os.environ, "DISPLAY": self.display, "LC_ALL": "C.UTF-8"},
                              stdout=subprocess.PIPE).stdout

    def move(self, to: Point) -> None:
        """Returns once the window has drawn a frame with the mouse there."""
        self._mouse = to
        self.xdotool("mousemove", *to)
        self.wait_for("mouse", "{0} {1} {0} {1}".format(*to))

    def settle(self) -> None:
        """Input is taken in order, so once a later move shows, all before it has been taken."""
        self.move((self._mouse[0] ^ 1, self._mouse[1]))

    def click(self, name: str, across: float = 0.5, down: float = 0.5) -> None:
        self.move(self.at(name, across, down))
        self.xdotool("click", 1)
        self.settle()

    def press(self, start: Point) -> None:
        self.move(start)
        self.xdotool("mousedown", 1)
        self.settle()

    def pull(self, right: int, down: int = 0) -> None:
        x, y = self._mouse
        for share in 0.3, 0.6, 1:
            self.move((x + round(right * share), y + round(down * share)))

    def release(self) -> None:
        self.xdotool("mouseup", 1)
        self.settle()

    def drag(self, name: str, right: int, down: int = 0) -> None:
        self.press(self.at(name))
        self.pull(right, down)
        self.release()

    def key(self, keys: str) -> None:
        self.xdotool("key", keys)
        self.settle()

    def type(self, text: str) -> None:
        """Replaces what is in the field that has the keyboard, and presses Enter."""
        self.key("ctrl+a")
        self.xdotool("type", "--delay", 40, "--", text)
        self.key("Return")

    def picture(self) -> npt.NDArray[np.uint8]:
        """What the display shows, as rows of red, green and blue."""
        self.settle()
        dump = subprocess.run(["xwd", "-root", "-silent", "-display", self.display], check=True,
                              stdout=subprocess.PIPE).stdout
        width, height = struct.unpack_from(">2I", dump, 16)
        pixels = np.frombuffer(dump[-4 * width * height:], np.uint8).reshape(height, width, 4)
        return pixels[:, :, 2::-1]
