"""What leaves Squall for engines, spreadsheets and sound tools. The readers here follow the makers:
ParseFGA in Unreal's VectorFieldFactory.cpp, and version 1 of Unity's Volume File specification."""

import csv
import itertools
import json
import socket
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest

from desktop import eventually

CELLS = (6, 4, 5)
ORIGIN = np.array([7, 1, -5])
PLACES = list(itertools.product(*map(range, CELLS)))


@pytest.fixture
def winds(desk):
    """The wind at each cell's centre, by probes."""
    (desk.folder / "field.yaml").write_text(json.dumps({
        "ambient": {"speed": 6, "direction": [1, 0.3, -2], "gust": {"amount": 0.5, "size": 5}},
        "volume": {"cells": CELLS, "center": (ORIGIN + np.array(CELLS) / 2).tolist()},
        "motors": {"m": {"kind": "vortex", "position": [9, 3, -2], "strength": 90, "radius": 2}},
        "probes": {str(place): {"position": (ORIGIN + place + 0.5).tolist()} for place in PLACES},
    }))
    probes = json.loads(desk.squall("run", "field.yaml", "--ticks", "20", "--json"))["probes"]
    return {place: np.array(probes[str(place)]["wind"]) for place in PLACES}


def test_an_fga_holds_the_wind_in_unreals_axes_and_centimetres(desk, winds):
    desk.squall("export", "field.yaml", "--ticks", "20", "-o", "a.fga")
    *words, rest = (desk.folder / "a.fga").read_text().split(",")
    assert rest == ""
    size, numbers = [int(word) for word in words[:3]], np.array(words[3:], float)
    low, high = numbers[:3], numbers[3:6]
    field = numbers[6:].reshape(size[2], size[1], size[0], 3)
    for place, wind in winds.items():
        centre = 100 * (ORIGIN + place + 0.5)[[0, 2, 1]]
        x, y, z = ((centre - low) / (high - low) * size).astype(int)
        assert field[z, y, x] == pytest.approx(100 * wind[[0, 2, 1]], abs=1e-3)


def test_a_vf_holds_the_wind_in_unitys_axes(desk, winds):
    said = desk.squall("export", "field.yaml", "--from", "10", "--every", "5", "--ticks", "20",
                       "-o", "a##.vf", "--json")
    assert [file["file"] for file in json.loads(said)["files"]] == ["a00.vf", "a01.vf", "a02.vf"]
    data = (desk.folder / "a02.vf").read_bytes()
    assert struct.unpack_from("<4s3H", data) == (b"VF_V", *CELLS)
    field = np.frombuffer(data[10:], "<f4").reshape(*CELLS[::-1], 3)
    for (x, y, z), wind in winds.items():
        assert field[z, y, -1 - x] == pytest.approx(wind * [-1, 1, 1])


def test_a_sessions_probes_make_a_table_whose_names_stay_text(desk):
    desk.squall("run", "scene.yaml", "--ticks", "9", "--record", "a.squall", "--set",
                'probes={"=1+1": {position: [50, 1, 0]}, "a,\\"b": {}}')
    desk.squall("export", "a.squall", "-o", "a.csv")
    with open(desk.folder / "a.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["probe"] for row in rows] == ["'=1+1", 'a,"b'] * 10
    assert (rows[-2]["tick"], rows[-2]["x"], rows[-2]["azimuth"]) == ("9", "4", "90")


@pytest.mark.parametrize("flags", ["-o a.vdb --ticks 1", "-o a.fga", "-o a.vf --ticks 1 --from 2",
                                   "-o a.fga --ticks 1 --set volume.cells=[129,4,4]"])
def test_what_cannot_be_exported_is_refused(desk, flags):
    with pytest.raises(subprocess.CalledProcessError) as refusal:
        desk.squall("export", "scene.yaml", *flags.split())
    assert refusal.value.returncode == 2 and not list(desk.folder.glob("a.*"))


def test_oscdump_hears_the_probes(desk):
    with socket.socket(type=socket.SOCK_DGRAM) as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    dump = desk.start(["oscdump", "-L", str(port)])
    _, address = desk.serve("scene.yaml", "--paused")
    desk.squall("set", 'probes={"far ear*": {position: [50, 1, 0]}}', "--server", address)
    eventually(lambda: any(f":{port:04X} " in table.read_text()
                           for table in Path("/proc/net").glob("udp*")))
    desk.squall("osc", "--to", f"127.0.0.1:{port}", "--frames", "1", "--server", address)
    heard = [dump.stdout.readline().split()[1:] for _ in range(5)]
    assert {path: list(map(float, values)) for path, _, *values in heard} == {
        "/squall/far_ear_/speed": [4], "/squall/far_ear_/gustiness": [0],
        "/squall/far_ear_/azimuth": [90], "/squall/far_ear_/elevation": [0],
        "/squall/far_ear_/wind": [4, 0, 0]}
