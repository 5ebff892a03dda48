"""Commands that compare, mend and draw."""

import json
import subprocess

import pytest

from desktop import PROGRAMS


def record(desk, name, *settings):
    desk.squall("run", "scene.yaml", "--ticks", "600", "--record", name,
                *(f"--set={setting}" for setting in settings))


def failure_of(desk, *arguments):
    with pytest.raises(subprocess.CalledProcessError) as caught:
        desk.squall(*arguments)
    return caught.value.returncode, caught.value.stdout


@pytest.mark.parametrize("change", ["models.fern.leaves.movement=3", "instances.new={model: fern}"])
def test_diff_does_not_pass_what_it_cannot_measure_in_either_order(desk, change):
    record(desk, "a.squall")
    record(desk, "b.squall", change)
    for pair in ("a.squall", "b.squall"), ("b.squall", "a.squall"):
        code, report = failure_of(desk, "diff", *pair, "--tolerance", "0.01")
        assert code == 1 and "not checked" in report


def test_replay_against_a_scene_names_what_changed_and_what_moved(desk):
    record(desk, "a.squall", "ambient.speed=20")
    found = json.loads(desk.squall("replay", "a.squall", "--against", "scene.yaml", "--json"))
    assert found["against"]["verdict"] == "different"
    assert "ambient.speed" in json.dumps(found["against"])
    assert "probes.ear.wind" in json.dumps(found["against"])


def test_recover_writes_a_session_that_verifies(desk):
    record(desk, "a.squall")
    desk.squall("recover", "a.squall", "-o", "b.squall")
    assert "exact" in desk.squall("diff", "a.squall", "b.squall")


def test_each_view_draws_something_else(desk):
    views = ["shaded", "mask", "pivots", "pieces", "sway", "flow", "motion"]
    for view in views:
        desk.squall("render", "scene.yaml", "--ticks", "30", "--size", "160x90", "--view", view,
                    "-o", f"{view}.png")
    assert len({(desk.folder / f"{view}.png").read_bytes() for view in views}) == len(views)


@pytest.mark.parametrize("program", ["squall-editor", "squall-viewer"])
def test_a_missing_display_gets_one_line(desk, program):
    environment = {key: value for key, value in desk.environment.items() if "DISPLAY" not in key}
    result = subprocess.run([PROGRAMS / program, "scene.yaml"], cwd=desk.folder, env=environment,
                            capture_output=True, text=True)
    assert result.returncode == 3
    assert len(result.stderr.splitlines()) == 1 and "display" in result.stderr
