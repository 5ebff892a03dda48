import os
from pathlib import Path

import pytest

from desktop import PROJECT, Desk

SCENE = """
ambient: {speed: 4, direction: [1, 0, 0], gust: {amount: 0}}
volume: {cells: [16, 8, 12], center: [0, 4, 0]}
motors: {fan: {position: [-3, 1.5, 0.5], direction: [1, 0, 0], strength: 5}}
probes: {ear: {position: [0, 1, 0]}}
models: {fern: {builtin: fern}}
instances: {fern: {model: fern}}
cameras: {main: {position: [0, 3, 12], target: [0, 1, 0]}}
"""


@pytest.fixture
def desk(tmp_path):
    (tmp_path / "scene.yaml").write_text(SCENE)
    desk = Desk(tmp_path)
    yield desk
    desk.close()


@pytest.fixture
def shared():
    folder = Path(os.environ.get("SQUALL_SHARED", PROJECT.parent / "shared"))
    if not (folder / "scenes").exists():
        pytest.skip("needs the folder ../shared, or $SQUALL_SHARED")
    return folder
