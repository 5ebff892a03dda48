"""Finds the files that go with a model."""

from __future__ import annotations

import json
import os
import struct
from pathlib import Path
from urllib.parse import unquote

COMPANIONS = {".mtl", ".png", ".jpg", ".jpeg", ".tga", ".bmp", ".psd"}


def _named_by_gltf(model: Path) -> list[Path]:
    text = model.read_bytes()
    try:
        if text.startswith(b"glTF"):
            text = text[20:20 + struct.unpack_from("<I", text, 12)[0]]
        document = json.loads(text)
        uris = [item.get("uri", "data:")
                for kind in ("buffers", "images") for item in document.get(kind, [])]
        return [model.parent / unquote(uri) for uri in uris if not uri.startswith("data:")]
    except (ValueError, AttributeError, TypeError, struct.error):
        return []  # The server says what is wrong with it.


def files_of(model: Path) -> dict[str, Path]:
    """By the names under which to send them, with the model first."""
    model = Path(os.path.abspath(model))
    if model.suffix.lower() in (".gltf", ".glb"):
        others = _named_by_gltf(model)
    elif model.suffix.lower() not in (".fbx", ".obj"):
        others = []
    else:
        # FBX and OBJ files often name textures by paths on another machine.
        nearby = ("*", "[Tt]extures/*", "*.fbm/*", "../[Tt]extures/*")
        others = [file for pattern in nearby for file in sorted(model.parent.glob(pattern))
                  if file.suffix.lower() in COMPANIONS]
    files = [model] + [Path(os.path.abspath(file)) for file in others if file.is_file()]
    root = os.path.commonpath([file.parent for file in files])
    return {file.relative_to(root).as_posix(): file for file in files}
