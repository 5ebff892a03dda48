"""The editor and the viewer under a real mouse and keyboard, checked on the server's state."""

import json
import os
import shutil
import signal
from pathlib import Path

import numpy as np
import pytest

import squall
from desktop import Window, eventually


def open_window(desk, program, *arguments, **options):
    window = Window(desk, program, *arguments, **options)
    window.wait_for("idle")
    return window, squall.connect(window.wait_for("address"))


def scene_part(window):
    left, top, right, bottom = window.box("view")
    return window.picture()[top + 60:bottom, left:right].astype(int)


def test_the_main_job(desk, shared):
    for part in "scenes", "assets/models/pine":
        shutil.copytree(shared / part, desk.folder / "work" / part, copy_function=shutil.copyfile)
    server, address = desk.serve("work/scenes/axe.yaml", "--record", "a.squall", "--paused")
    editor, stage = open_window(desk, "squall-editor", address)
    viewer, _ = open_window(desk, "squall-viewer", address)

    def see_throw(ticks):
        """Steps to just after the axe has passed the near pine."""
        tick = stage.step(ticks)
        for window in editor, viewer:
            window.wait_for("tick", str(tick))
        frame = stage.frame(slices=[("y", 3)])
        sway = dict(zip(frame.instances, frame.sway))
        return frame.slices[0][:, :, 0].max(), sway, [scene_part(editor), scene_part(viewer)]

    see_throw(45)
    wake, sway, _ = see_throw(360)
    assert wake > 3
    assert sway["near"][0] > 0.05 > 10 * abs(sway["far"][0]) and sway["far"][2] > 0
    _, _, before = see_throw(360)
    _, _, again = see_throw(360)

    editor.click("outliner.motors.wake")
    editor.drag("motors.wake.strength", 70)
    eventually(lambda: stage.get("motors.wake.strength") > 25)
    editor.click("outliner.ambient")
    stronger, _, after = see_throw(360)
    assert stronger > 1.5 * wake
    for first, second, third in zip(before, again, after):
        changed = [(abs(second - other).max(axis=2) > 24).sum() for other in (first, third)]
        assert changed[1] > max(2 * changed[0], 300)

    server.terminate()
    assert server.wait() == 0
    editor.wait_for("trouble", "Lost the server")
    (desk.folder / "elsewhere").mkdir()
    (desk.folder / "a.squall").rename(desk.folder / "elsewhere/a.squall")
    for folder, _, _ in os.walk(desk.folder / "work"):
        os.chmod(folder, 0o700)
    shutil.rmtree(desk.folder / "work")
    assert "exact" in desk.squall("verify", "elsewhere/a.squall")


def test_open_a_model_press_violent_change_its_bend_save_and_reopen(desk):
    desk.squall("bake", "scene.yaml", "-o", "my fern.glb")
    editor = Window(desk, "squall-editor", "--start")
    editor.click("start.open")
    editor.click("dialog.entry.my fern.glb")
    editor.click("dialog.accept")
    editor.wait_for("idle")
    stage = squall.connect(editor.wait_for("address"))
    editor.click("wind.violent")
    editor.click('models."my fern".leaves.bend')
    editor.type("0.5")
    editor.wait_for("refusal", "between 1 and 8")
    editor.click('models."my fern".leaves.bend')
    editor.type("2.7")
    eventually(lambda: stage.get('models."my fern".leaves.bend') == 2.7)
    editor.key("ctrl+q")
    editor.click("unsaved.cancel")
    editor.key("ctrl+s")
    editor.type("gale")
    editor.wait_for("notice", "Saved")
    editor.xdotool("key", "ctrl+q")
    assert editor.process.wait() == 0

    editor = Window(desk, "squall-editor", "--start")
    editor.click("start.recent.gale.yaml")
    stage = squall.connect(editor.wait_for("address"))
    assert stage.get("ambient.speed") == 25
    assert stage.get('models."my fern".leaves.bend') == 2.7
    eventually(lambda: np.linalg.norm(stage.frame().sway) > 0.02)


def test_add_a_fan_drag_its_gizmo_undo_and_redo(desk):
    editor, stage = open_window(desk, "squall-editor", "scene.yaml")
    editor.click("add")
    editor.click("add.motor.fan")
    eventually(lambda: "fan_2" in stage.get("motors"))
    start = stage.get("motors.fan_2.position")
    editor.drag("gizmo.x", 120)
    eventually(lambda: stage.get("motors.fan_2.position.x") > start[0] + 1)
    editor.key("ctrl+z")
    eventually(lambda: stage.get("motors.fan_2.position") == start)
    editor.key("ctrl+z")
    eventually(lambda: "fan_2" not in stage.get("motors"))
    editor.key("ctrl+shift+z")
    editor.key("ctrl+shift+z")
    eventually(lambda: stage.get("motors").get("fan_2", {}).get("position", start) != start)
    assert stage.get("motors.fan_2.position")[1:] == start[1:]


def test_throw_the_axe_loop_it_change_the_wake_compare_and_keep_b(desk):
    editor, stage = open_window(desk, "squall-editor", "scene.yaml")
    stage.pause()
    editor.click("tool.throw")
    editor.click("view", 0.5, 0.55)
    eventually(lambda: stage.get("actors").get("thrown_axe", {}).get("keys"))
    thrown = stage.status()["tick"]
    editor.wait_for("tick", str(stage.step(120)))
    editor.wait_for("timeline.edits", "2")
    editor.key("l")
    editor.wait_for("stage", "Playback")
    editor.drag("motors.thrown_axe_wake.strength", 70)
    editor.wait_for("stage", "What if")
    editor.click("timeline.compare")
    editor.wait_for("compare.b")

    names = [listed.stage for listed in stage.connection.call("ListStages", {}).stages[1:]]
    playbacks = [squall.Stage(stage.connection, name, "test") for name in names]
    playbacks.sort(key=lambda playback: playback.get("motors").get(
        "thrown_axe_wake", {}).get("strength", 0))
    playbacks[0].pause()
    playbacks[0].seek(thrown + 40)
    a, b = (abs(playback.frame(volume=True).volume).max() for playback in playbacks)
    assert b > 1.3 * a > 2
    assert stage.get("motors.thrown_axe_wake.strength") == 10
    tuned = playbacks[1].get("motors.thrown_axe_wake.strength")

    editor.click("whatif.keep")
    editor.wait_for("stage", "Live")
    assert stage.get("motors.thrown_axe_wake.strength") == tuned


def test_scrub_a_session_in_the_viewer_and_add_a_mark(desk):
    desk.squall("run", "scene.yaml", "--ticks", "600", "--record", "a.squall")
    viewer, stage = open_window(desk, "squall-viewer", "a.squall", "--author", "reviewer")
    stage.pause()
    viewer.press(viewer.at("timeline.track", 0.2, 0.7))
    viewer.move(viewer.at("timeline.track", 0.75, 0.7))
    viewer.release()
    tick = eventually(lambda: 420 < (now := stage.frame().tick) < 480 and now)
    viewer.wait_for("tick", str(tick))
    viewer.key("m")
    viewer.type("100% too stiff ## here")
    viewer.wait_for("mark", "100% too stiff ## here")
    viewer.xdotool("key", "ctrl+q")
    assert viewer.process.wait() == 0
    mark, = json.loads(desk.squall("info", "a.squall", "--json"))["marks"]
    assert (mark["tick"], mark["author"], mark["note"]) == (
        tick, "reviewer", "100% too stiff ## here")


def test_kill_the_server_mid_drag_resume_it_and_carry_on(desk):
    server, address = desk.serve("scene.yaml", "--record", "a.squall")
    editor, stage = open_window(desk, "squall-editor", address)
    editor.click("wind.strong")
    editor.click("outliner.motors.fan")
    editor.press(editor.at("motors.fan.strength", 0.2))
    editor.pull(30)
    before = eventually(lambda: (now := stage.get("motors.fan.strength")) > 5 and now)
    server.kill()
    server.wait()
    editor.pull(60)
    editor.wait_for("trouble", "Lost the server")
    editor.release()

    server, _ = desk.serve("--resume", "a.squall", at=address)
    editor.wait_until_gone("trouble")
    stage = squall.connect(address)
    eventually(lambda: stage.get("motors.fan.strength") > 1.5 * before)
    assert stage.get("ambient.speed") == 12
    editor.key("ctrl+z")
    eventually(lambda: stage.get("motors.fan.strength") == 5)
    server.terminate()
    server.wait()
    assert "exact" in desk.squall("verify", "a.squall")


def test_an_editors_own_server_comes_back_by_itself(desk):
    editor, stage = open_window(desk, "squall-editor", "scene.yaml")
    editor.click("wind.violent")
    editor.wait_for("scene", "unsaved")
    stage.set("motors.fan.radius", 2)
    pid = editor.process.pid
    child, = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    os.kill(int(child), signal.SIGKILL)
    editor.wait_for("notice", "started again")
    editor.wait_for("stage", "Live")
    editor.key("ctrl+s")
    editor.wait_for("notice", "Saved")
    saved = (desk.folder / "scene.yaml").read_text()
    assert "radius: 2" in saved and ("speed: 25" in saved or "speed: violent" in saved)


def test_a_cluster_beside_its_model_follows_the_error_slider(desk):
    editor, stage = open_window(desk, "squall-editor", "scene.yaml")
    editor.click("outliner.instances.fern")
    editor.click("tab.Cards")
    editor.click("cards.compare")

    def cards():
        return int(editor.wait_for("cards.figures").split()[0])

    many = cards()
    assert stage.get('instances."line-up cards".detail') == "cards"
    editor.drag("cards.error", 200)
    eventually(lambda: stage.get("models.fern.cards.error") > 0.05)
    eventually(lambda: cards() < many)
    editor.click("cards.enabled")
    editor.click("line_up.end")
    editor.key("ctrl+s")
    editor.wait_for("notice", "Saved")
    saved = (desk.folder / "scene.yaml").read_text()
    assert "enabled: true" in saved and "line-up" not in saved


def test_line_up_tag_a_root_mute_and_spawn_save_only_what_they_should(desk):
    editor, stage = open_window(desk, "squall-editor", "scene.yaml")
    editor.click("outliner.instances.fern")
    editor.key("k")
    eventually(lambda: len(stage.get("instances")) == 6)
    stage.step(300)
    frame = stage.frame()
    lean = dict(zip(frame.instances, frame.sway[:, 0]))
    assert lean["line-up still"] == 0 < lean["line-up breezy"] < lean["line-up violent"]
    editor.click("outliner.models.fern")
    editor.key("Delete")
    eventually(lambda: stage.get("instances") == {})
    editor.wait_for("tool.effect")
    editor.key("ctrl+z")
    editor.click("outliner.instances.fern")

    editor.click("tab.Bake")
    editor.click("bake.tag")
    editor.wait_for("line_up.end")
    editor.click("view", 0.5, 0.6)
    eventually(lambda: stage.get("models.fern.bake.root_points"))
    editor.click("line_up.end")
    editor.click("outliner.motors.fan.muted")
    editor.click("tool.effect")
    editor.click("view", 0.5, 0.7)
    eventually(lambda: stage.get("effects"))
    editor.key("ctrl+s")
    editor.wait_for("notice", "Saved")
    saved = (desk.folder / "scene.yaml").read_text()
    assert "root_points" in saved and "muted: true" in saved
    assert "line-up" not in saved and "burst" not in saved


def test_a_viewer_follows_another_persons_camera(desk):
    _, address = desk.serve("scene.yaml", "--paused")
    leader, _ = open_window(desk, "squall-viewer", address, "--author", "lead")
    follower, _ = open_window(desk, "squall-viewer", address, "--author", "guest")
    leader.drag("view", 200, 60)

    def difference():
        return abs(scene_part(leader) - scene_part(follower)).mean()

    assert difference() > 5
    follower.wait_for("company", "lead")
    follower.click("people")
    follower.click("person.lead")
    eventually(lambda: difference() < 1)


@pytest.mark.parametrize("name", ["façade %s ##1"])
def test_odd_names_show_as_typed_and_resizing_raises_no_validation_message(desk, name):
    editor, stage = open_window(desk, "squall-editor", "scene.yaml", SQUALL_VALIDATE="1")
    editor.click("outliner.motors.fan")
    editor.key("F2")
    editor.type(name)
    editor.wait_for("inspector", name)
    eventually(lambda: list(stage.get("motors")) == [name])
    window = editor.xdotool("search", "--name", "Squall editor").split()[0]
    editor.move((300, 12))
    for width, height in (1100, 600), (1211, 707), (1280, 720):
        editor.xdotool("windowsize", window, width, height)
        eventually(lambda: width - 40 < editor.box("timeline.review")[2] < width)
        editor.xdotool("windowunmap", "--sync", window, "windowmap", "--sync", window)
        editor.settle()
    editor.process.terminate()
    assert editor.process.wait() == 0
    assert editor.errors.read_text().count("alidation") == 0


def test_add_a_flag_and_pin_and_free_its_corner_by_clicking(desk):
    editor, stage = open_window(desk, "squall-editor", "scene.yaml")
    stage.pause()
    editor.click("add")
    editor.click("add.cloth.canvas")
    eventually(lambda: "canvas" in stage.get("cloths"))
    editor.key("f")
    editor.key("n")

    def click_corner():
        places = [None]
        eventually(lambda: places.append(editor.at("pinner.last")) or editor.settle()
                   or places[-3:] == places[-1:] * 3, "a still camera")
        editor.click("pinner.last")

    click_corner()
    assert eventually(lambda: stage.get("cloths.canvas.pins"))[0]["position"] == [1.5, -1, 0]
    corner = stage.frame().cloths["canvas"][-1]
    editor.wait_for("tick", str(stage.step(90)))
    assert stage.frame().cloths["canvas"][-1] == pytest.approx(corner, abs=1e-4)
    click_corner()
    eventually(lambda: not stage.get("cloths.canvas.pins"))
    stage.set("ambient.speed", 0)
    stage.step(90)
    assert stage.frame().cloths["canvas"][-1][1] < corner[1] - 0.2


def test_type_a_particle_program_mend_its_mistake_and_drag_its_slider(desk):
    (desk.folder / "p.yaml").write_text("emitters: {a: {rate: 0, burst: 5, lifetime: 0, drag: 0}}")
    editor, stage = open_window(desk, "squall-editor", "p.yaml")
    stage.pause()
    stage.step(1)
    editor.click("outliner.emitters.a")
    editor.click("tab.Code")
    editor.click("code")
    good = "param float up = 2 [0, 9]; position.y = up;"
    editor.xdotool("type", good)
    eventually(lambda: stage.get("emitters.a").get("update") == good)
    editor.xdotool("type", " sise = 1;")
    editor.wait_for("code.verdict", "line 1, column 45: sise is not known (did you mean size?)")
    stage.step(1)
    assert stage.frame().particles["a"][:, 1] == pytest.approx([2] * 5)

    editor.drag("emitters.a.params.up", 40)
    up = eventually(lambda: stage.get("emitters.a").get("params"))["up"]
    assert up > 3
    editor.wait_for("code.verdict", "sise")


def test_the_status_bar_says_what_share_of_the_particles_is_shown(desk):
    (desk.folder / "p.yaml").write_text("emitters: {a: {rate: 0, burst: 200000, draw: none}}")
    viewer, stage = open_window(desk, "squall-viewer", "p.yaml")
    stage.pause()
    viewer.wait_for("particle_share", "% of 200000 particles")


def test_add_grass_and_see_its_counts_and_the_trample_field(desk):
    editor, stage = open_window(desk, "squall-editor", "scene.yaml")
    stage.pause()
    editor.click("add")
    editor.click("add.grass.wheat")
    editor.click("tab.Costs")
    eventually(lambda: stage.step(1) and "blades" in editor.controls())
    assert int(editor.wait_for("blades")) > 1000
    editor.click("overlays")
    editor.click("overlays.trample")
    editor.wait_for("trample.above")
