"""What a server does at its limits."""

import contextlib

import grpc
import pytest

import squall
from desktop import eventually


@pytest.fixture
def address(desk):
    return desk.serve("scene.yaml", "--paused")[1]


@pytest.fixture
def stage(address):
    with squall.connect(address) as stage:
        yield stage


def test_the_sixty_fifth_watcher_is_refused_until_one_leaves(stage):
    watchers = [stage.frames() for _ in range(65)]
    for watcher in watchers[:64]:
        next(watcher)
    with pytest.raises(squall.Error, match="64 clients"):
        next(watchers[64])
    watchers[0].close()

    def is_let_in():
        with contextlib.suppress(squall.Error):
            return next(stage.frames())

    assert eventually(is_let_in).tick == 0
    for watcher in watchers:
        watcher.close()


def test_the_seventeenth_stage_is_refused(stage):
    for _ in range(15):
        stage.connection.call("OpenStage", {})
    with pytest.raises(squall.Error, match="16 stages"):
        stage.connection.call("OpenStage", {})


def test_too_many_slices_or_samples_are_refused(stage):
    with pytest.raises(squall.Refused, match="the limit is 64"):
        stage.frame(slices=[("y", 1)] * 65)
    grid = {"count_x": 41, "count_y": 41, "count_z": 41}
    with pytest.raises(squall.Refused, match="the limit is 65536"):
        stage.connection.call("GetFrame", {"subscription": {"grids": [grid]}})


def test_a_region_keeps_what_stands_in_it_and_a_grid_samples_the_wind(stage):
    stage.set("probes.far", {"position": [50, 1, 0]})
    frame = stage.connection.call("GetFrame", {"subscription": {
        "probes": True,
        "region": {"min": {"x": 40, "y": -9, "z": -9}, "max": {"x": 60, "y": 9, "z": 9}},
        "grids": [{"spacing": 1, "count_x": 2, "count_y": 1, "count_z": 1}]}}).frame
    assert [probe.name for probe in frame.probes] == ["far"]
    assert list(frame.samples) == [4, 0, 0, 4, 0, 0]


def test_a_stage_that_cannot_keep_up_says_so_and_skips_no_tick(stage, desk):
    stage.set("volume.cells", [96, 32, 96])
    stage.connection.call("Control", {"speed": 100, "paused": False})
    eventually(lambda: stage.status().get("slowed"))
    stage.pause()
    stage.capture(desk.folder / "slow.squall")
    assert "exact" in desk.squall("verify", "slow.squall")


def test_the_health_service_answers(address):
    with grpc.insecure_channel(address, [("grpc.enable_http_proxy", 0)]) as channel:
        serving = b"\x08\x01"
        assert channel.unary_unary("/grpc.health.v1.Health/Check")(b"", timeout=30) == serving
