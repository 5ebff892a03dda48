"""The server's calls by name. Their messages come from its reflection service, so this package
needs no generated code, and works with any version of protobuf that an artist's tool has."""

from __future__ import annotations

import hashlib
import os
import re
import socket
import ssl
from pathlib import Path
from typing import Any, Generator, Iterable, Mapping

import grpc
from google.protobuf import descriptor_pb2, descriptor_pool, json_format, message_factory

SERVICE = "squall.v1.Squall"
PATIENCE_SECONDS = 10
Fields = Mapping[str, Any]


class Error(Exception):
    """The server has not done what was asked. `code` is gRPC's, such as "NOT_FOUND"."""

    def __init__(self, message: str, code: str) -> None:
        super().__init__(message)
        self.code = code


class Refused(Error):
    """The request is wrong or not allowed, and nothing has changed."""


class Unreachable(Error):
    """The server is missing, or has been lost."""


def _message_class(descriptor: Any) -> Any:
    if hasattr(message_factory, "GetMessageClass"):
        return message_factory.GetMessageClass(descriptor)
    return message_factory.MessageFactory(descriptor.file.pool).GetPrototype(descriptor)


def _pinned_certificate(address: str, pin: str) -> bytes:
    # The pin stands in for an authority, and nothing is sent before it has been checked.
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.check_hostname = False
    context.verify_mode = ssl.CERT_NONE
    context.set_alpn_protocols(["h2"])
    host, _, port = address.rpartition(":")
    try:
        with socket.create_connection((host.strip("[]"), int(port)), PATIENCE_SECONDS) as plain:
            with context.wrap_socket(plain) as secure:
                certificate = secure.getpeercert(binary_form=True) or b""
    except OSError as error:
        raise Unreachable(f"cannot reach a server at {address}: {error}", "UNAVAILABLE") from None
    if hashlib.sha256(certificate).hexdigest() != pin.lower():
        raise Refused(f"the certificate of {address} is not the invitation's", "UNAUTHENTICATED")
    return ssl.DER_cert_to_PEM_cert(certificate).encode()


def _reflection_message() -> Any:
    """Field 4 of a reflection request is a symbol, and of its response a list of files."""
    file = descriptor_pb2.FileDescriptorProto(name="reflection.proto", syntax="proto3")
    kind = descriptor_pb2.FieldDescriptorProto
    for name, number in ("Envelope", 4), ("Files", 1):
        file.message_type.add(name=name).field.add(
            name="parts", number=number, type=kind.TYPE_BYTES, label=kind.LABEL_REPEATED)
    pool = descriptor_pool.DescriptorPool()
    pool.Add(file)
    return [_message_class(pool.FindMessageTypeByName(name)) for name in ("Envelope", "Files")]


class Connection:
    def __init__(self, server: str, token: str | None, ca: str | os.PathLike[str] | None) -> None:
        options: list[tuple[str, Any]] = [
            ("grpc.max_receive_message_length", -1),
            ("grpc.enable_http_proxy", 0),
            # Or it would inherit another connection's broken socket.
            ("grpc.use_local_subchannel_pool", 1),
        ]
        trusted = Path(ca).read_bytes() if ca else None
        self.address = server.strip()
        if self.address.lower().startswith("squall://"):
            parts = re.fullmatch(r"[^/]+//([^@]+)@(.+:\d+)/(\w{64})", self.address)
            if not parts:
                raise ValueError("the invitation is not whole")
            token, self.address, pin = parts.groups()
            trusted = _pinned_certificate(self.address, pin)
            options.append(("grpc.ssl_target_name_override", "localhost"))
        if trusted or token:
            credentials = grpc.ssl_channel_credentials(trusted)
            self._channel = grpc.secure_channel(self.address, credentials, options)
        else:
            self._channel = grpc.insecure_channel(self.address, options)
        self._metadata = [("authorization", f"Bearer {token}")] if token else []
        self._service = self._reflect()

    def close(self) -> None:
        self._channel.close()

    def call(self, method: str, requests: Fields | Iterable[Any]) -> Any:
        """For a method with one response. Requests are dictionaries, as in protobuf's JSON."""
        try:
            return self._start(method, requests)
        except grpc.RpcError as error:
            raise self._translate(error) from None

    def stream(self, method: str, requests: Fields | Iterable[Any]) -> Generator[Any, None, None]:
        """For a method with many. Closing the iterator ends the call."""
        responses = self._start(method, requests)
        try:
            yield from responses
        except grpc.RpcError as error:
            raise self._translate(error) from None
        finally:
            responses.cancel()

    def message(self, name: str, fields: Fields | None = None) -> Any:
        descriptor = self._service.file.pool.FindMessageTypeByName(f"squall.v1.{name}")
        try:
            return json_format.ParseDict(fields or {}, _message_class(descriptor)())
        except json_format.ParseError as error:
            raise ValueError(str(error)) from None

    def _start(self, name: str, requests: Any) -> Any:
        method = self._service.methods_by_name[name]
        sends_many, gets_many = self._streaming[name]

        def encode(request: Any) -> Any:
            if isinstance(request, Mapping):
                request = self.message(method.input_type.name, request)
            return request.SerializeToString()

        kind = "_".join("stream" if many else "unary" for many in (sends_many, gets_many))
        start = getattr(self._channel, kind)(
            f"/{SERVICE}/{name}",
            response_deserializer=_message_class(method.output_type).FromString)
        sent = map(encode, requests) if sends_many else encode(requests)
        return start(sent, metadata=self._metadata)

    def _reflect(self) -> Any:
        envelope, files = _reflection_message()
        ask = self._channel.stream_stream(
            "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo")
        question = envelope(parts=[SERVICE.encode()]).SerializeToString()
        try:
            answers = list(ask(iter([question]), timeout=PATIENCE_SECONDS))
        except grpc.RpcError as error:
            raise self._translate(error) from None
        listed = envelope.FromString(answers[0]).parts
        if not listed:
            raise Unreachable(f"{self.address} is not a Squall server", "UNIMPLEMENTED")
        protos = map(descriptor_pb2.FileDescriptorProto.FromString,
                     files.FromString(listed[0]).parts)
        waiting = {proto.name: proto for proto in protos}
        self._streaming = {
            method.name: (method.client_streaming, method.server_streaming)
            for proto in waiting.values() for service in proto.service for method in service.method}
        pool = descriptor_pool.DescriptorPool()

        def add(name: str) -> None:
            if proto := waiting.pop(name, None):
                for dependency in proto.dependency:
                    add(dependency)
                pool.Add(proto)

        for name in list(waiting):
            add(name)
        return pool.FindServiceByName(SERVICE)

    def _translate(self, error: Any) -> Error:
        code = error.code().name
        if code in ("UNAVAILABLE", "DEADLINE_EXCEEDED", "CANCELLED"):
            return Unreachable(f"cannot reach a server at {self.address}: {error.details()}", code)
        return Refused(error.details(), code)
