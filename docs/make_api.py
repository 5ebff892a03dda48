"""Prints docs/api.md, from the comments of the .proto files."""

from __future__ import annotations

import re
import subprocess
import tempfile
from pathlib import Path
from typing import Any, Iterator

from google.protobuf import descriptor_pb2

PROTO = Path(__file__).resolve().parents[1] / "proto"
FILES = [f"squall/v1/{name}.proto" for name in ("service", "edit", "frame", "game")]
Field = descriptor_pb2.FieldDescriptorProto
# Numbers of the fields of descriptor.proto, by which comments are found.
MESSAGE, ENUM, SERVICE, PART, NESTED = 4, 5, 6, 2, 3
HEAD = """# The gRPC API

`docs/make_api.py` writes this page from the comments in `proto/squall/v1`. [The server](server.md)
has examples, and the messages of a scene are in [the scene reference](reference.md).
"""


def read_files() -> list[Any]:
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "set"
        subprocess.run(["protoc", f"-I{PROTO}", "--include_source_info",
                        f"--descriptor_set_out={out}", *FILES], check=True)
        files = descriptor_pb2.FileDescriptorSet.FromString(out.read_bytes()).file
    return sorted(files, key=lambda file: FILES.index(file.name))


class Page:
    def __init__(self, files: list[Any]) -> None:
        self.files = files
        self.known = {item.name for file in files for item in [*file.message_type, *file.enum_type]}
        self.comments = {(file.name, *place.path): " ".join(place.leading_comments.split())
                         for file in files for place in file.source_code_info.location
                         if place.leading_comments}

    def comment(self, *path: object) -> str:
        return self.comments.get(path, "").replace("|", "\\|")

    def link(self, type_name: str) -> str:
        name = type_name.removeprefix(".").removeprefix("squall.v1.")
        known = name.split(".")[0] in self.known
        return f"[{name}](#{name.lower().replace('.', '')})" if known else name

    def calls(self) -> Iterator[str]:
        file = self.files[0]
        roles = dict(re.findall(r"rpc (\w+).*\s+option \(role\) = (\w+)",
                                (PROTO / file.name).read_text()))
        yield f"## Calls\n\n{self.comment(file.name, SERVICE, 0)}\n"
        yield "| Call | Takes and gives | Role | Does |\n|---|---|---|---|"
        for index, call in enumerate(file.service[0].method):
            takes = "stream " * call.client_streaming + self.link(call.input_type)
            gives = "stream " * call.server_streaming + self.link(call.output_type)
            yield (f"| `{call.name}` | {takes}, {gives} | {roles[call.name].lower()} | "
                   f"{self.comment(file.name, SERVICE, 0, PART, index)} |")

    def message(self, message: Any, name: str, *path: object) -> Iterator[str]:
        yield f"\n### {name}"
        if self.comment(*path) or not message.field:
            yield "\n" + (self.comment(*path) or "It has no fields.")
        if message.field:
            yield "\n| Field | Type | Meaning |\n|---|---|---|"
        for index, field in enumerate(message.field):
            kind = self.link(field.type_name) or Field.Type.Name(field.type)[5:].lower()
            many = "list of " * (field.label == Field.LABEL_REPEATED)
            yield f"| `{field.name}` | {many}{kind} | {self.comment(*path, PART, index)} |"
        for index, nested in enumerate(message.nested_type):
            yield from self.message(nested, f"{name}.{nested.name}", *path, NESTED, index)

    def lines(self) -> Iterator[str]:
        yield HEAD
        yield from self.calls()
        for file in self.files:
            yield f"\n## {Path(file.name).name}"
            for index, message in enumerate(file.message_type):
                yield from self.message(message, message.name, file.name, MESSAGE, index)
            for index, enum in enumerate(file.enum_type):
                values = ", ".join(f"`{value.name}`" for value in enum.value[1:])
                yield f"\n### {enum.name}\n"
                yield f"{values}. {self.comment(file.name, ENUM, index)}".rstrip()


if __name__ == "__main__":
    print(*Page(read_files()).lines(), sep="\n")
