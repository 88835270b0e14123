"""Reading text as people save it, and writing files without ever leaving half of one."""

from __future__ import annotations

import codecs
import contextlib
import os
import re
import stat
import sys
from collections.abc import Iterable
from typing import TypeAlias

from .._model._errors import InputError
from .._model._input_limits import MAX_FILE_BYTES
from .._model._short_repr import short_repr

File: TypeAlias = str | os.PathLike[str]

# UTF-32's marks come first because one of them begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_ARCHIVES = (b"\x1f\x8b", b"PK\x03\x04", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd")
STANDARD_STREAMS = {"/dev/stdout": 1, "/dev/stderr": 2}
_STREAMS = (*STANDARD_STREAMS, "/dev/fd/")
_CHUNK = 2**20


def file_name(file: File) -> str:
    name = os.fspath(file) if isinstance(file, str | os.PathLike) else None
    if not isinstance(name, str) or not name or "\0" in name:
        raise InputError(f"expected the name of a file, got {short_repr(file)}")
    return name


def shell_word(text: str) -> str:
    """A name as it is typed in this system's shell."""
    if sys.platform == "win32":
        return text if re.fullmatch(r"[\w\\/.:+-]+", text) else f'"{text}"'
    import shlex

    return shlex.quote(text)


def read_text(file: File) -> str:
    """A file's text with "\\n" line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252."""
    name = file_name(file)
    try:
        text = _decode(_read_bytes(name), name)
    except MemoryError:
        raise InputError(f"{name}: there is not enough memory to read it") from None
    if "\0" in text:
        raise InputError(f"{name}: this is not a text file")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").rstrip("\x1a")


def write_atomically(file: File, content: str | bytes) -> None:
    """Replace a file in one step, so that a failure leaves the old one. Text is UTF-8."""
    name = file_name(file)
    try:
        data = content.encode() if isinstance(content, str) else content
        if sys.platform == "win32" and (number := STANDARD_STREAMS.get(name.replace("\\", "/"))):
            with open(number, "wb", closefd=False) as stream:
                stream.write(data)
        elif name.startswith(_STREAMS) or (os.path.exists(name) and not os.path.isfile(name)):
            # A pipe, a device or redirected output is written to, never replaced.
            with open(name, "ab") as stream:
                stream.write(data)
        else:
            _replace(os.path.realpath(name), data)
    except (OSError, UnicodeError) as error:
        raise InputError(f"cannot write {name}: {getattr(error, 'strerror', error)}") from error


def refuse_to_replace(inputs: Iterable[File], output: File) -> None:
    """What is made from a file, such as an instance's plan, must not take that file's place."""
    for source in inputs:
        with contextlib.suppress(OSError):
            if os.path.isfile(output) and os.path.samefile(source, output):
                raise InputError(f"writing {output} would replace the input; choose another name")


def _replace(target: str, data: bytes) -> None:
    draft = os.path.join(os.path.dirname(target), f".mapf-{os.urandom(6).hex()}.tmp")
    try:
        with open(draft, "xb") as stream:
            with contextlib.suppress(OSError):
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(draft, target)
    finally:
        with contextlib.suppress(OSError):
            os.unlink(draft)


def _read_bytes(name: str) -> bytes:
    chunks: list[bytes] = []
    try:
        with open(name, "rb") as stream:
            # A pipe states no size, so the chunks are counted too.
            size = os.fstat(stream.fileno()).st_size
            while max(size, (len(chunks) - 1) * _CHUNK + 1) <= MAX_FILE_BYTES:
                if not (chunk := stream.read(_CHUNK)):
                    return b"".join(chunks)
                chunks.append(chunk)
    except (OSError, UnicodeError) as error:
        raise InputError(f"cannot read {name}: {getattr(error, 'strerror', error)}") from error
    raise InputError(f"{name}: the file is larger than {MAX_FILE_BYTES >> 20} MB")


def _decode(data: bytes, name: str) -> str:
    if data.startswith(_ARCHIVES):
        raise InputError(f"{name}: the file is compressed; unpack it first")
    stated = _stated_encoding(data)
    try:
        return data.decode(stated or "utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    if b"\0" in data and not stated:
        raise InputError(f"{name}: this is not a text file")
    if declared := re.match(rb"\s*<\?xml[^>]{0,40}encoding=[\"']([\w-]{1,40})", data):
        with contextlib.suppress(LookupError, ValueError):
            return data.decode(declared[1].decode())
    # Western text has its accents among ASCII letters; other scripts cannot be told apart.
    western = not re.search(rb"[\x80-\xff]{3}|(?:[\x81-\x9f].){2}", data)
    partly_utf8 = not data.decode(errors="ignore").isascii()
    if western and not partly_utf8 and not stated:
        with contextlib.suppress(UnicodeDecodeError):
            return data.decode("cp1252")
    raise InputError(
        f"{name}, line {line}: the text is not {(stated or 'utf-8').upper()}, and its encoding "
        "cannot be told; save the file as UTF-8"
    )


def _stated_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, the zero bytes of the first two ASCII characters give the width and order.
    return {
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
    }.get(tuple(byte == 0 for byte in data[:4]))  # type: ignore[arg-type]
