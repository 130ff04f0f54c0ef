"""Extracts the file from a zip or gzip archive. Unpacking stops at the size limit, whatever the archive claims."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePath
from typing import NamedTuple

from ..language import say
from .errors import FileError
from .other_formats import HEAD_BYTES, refuse_other_formats
from .scalars import shown
from .text import MEGABYTE, check_size, read_start

ZIP = b"PK\x03\x04"
EMPTY_ZIP = b"PK\x05\x06"
GZIP = b"\x1f\x8b"
MOST_MEMBERS = 2_000
# Other compression methods are refused, because Python cannot limit the size of what they unpack to.
METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
ENCRYPTED = 0x1
WORKBOOK_PARTS = {"[Content_Types].xml", "xl/workbook.xml", "mimetype"}


class File(NamedTuple):
    """A file's bytes and name.

    A file from an archive is named `archive/file`, so its extension still gives its type.
    """

    data: bytes
    name: str


def read_file(path: Path, most_megabytes: int) -> File:
    return unpacked(read_start(path, most_megabytes), str(path), most_megabytes)


def unpacked(data: bytes, name: str, most_megabytes: int) -> File:
    """Returns the file inside an archive, or the data unchanged if it is not an archive.

    The format is checked before the size, so that a large file in an unsupported format gets the more useful error.
    """
    if data.startswith(GZIP):
        with _unpacking(name), gzip.GzipFile(fileobj=io.BytesIO(data)) as packed:
            refuse_other_formats(packed.read(HEAD_BYTES), name)
            check_size(data, name, most_megabytes)
            packed.rewind()
            inside = packed.read(most_megabytes * MEGABYTE + 1)
        _check_unpacked(len(inside), name, most_megabytes)
        return File(inside, name[:-3] if name.lower().endswith(".gz") else name)
    refuse_other_formats(data, name)
    check_size(data, name, most_megabytes)
    if not data.startswith((ZIP, EMPTY_ZIP)) or name.lower().endswith(".xlsx"):
        return File(data, name)
    with _unpacking(name), zipfile.ZipFile(io.BytesIO(data)) as archive:
        if WORKBOOK_PARTS.intersection(archive.namelist()):
            return File(data, name)
        member = _file_to_read(archive, name)
        inner_name = f"{name}/{_plain_name(member)}"
        refuse_other_formats(_read(archive, member, name, HEAD_BYTES), inner_name)
        _check_unpacked(member.file_size, name, most_megabytes)
        return File(_read(archive, member, name, member.file_size + 1), inner_name)


def stored(data: bytes, name: str, most_megabytes: int) -> bytes:
    """Copies a zip without compression, checking its size, for a library that would unpack it with no size limit."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(copy, "w") as plain:
        members = {member.filename: member for member in _members(archive, name)}
        _check_unpacked(sum(member.file_size for member in members.values()), name, most_megabytes)
        for path, member in members.items():
            plain.writestr(path, _read(archive, member, name, member.file_size + 1))
    return copy.getvalue()


@contextmanager
def _unpacking(name: str) -> Iterator[None]:
    try:
        yield
    except FileError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, OverflowError, NotImplementedError):
        raise FileError(name, say("is a damaged or incomplete archive; download or pack it again")) from None


def _members(archive: zipfile.ZipFile, name: str) -> list[zipfile.ZipInfo]:
    if len(archive.infolist()) > MOST_MEMBERS:
        raise FileError(name, say("holds more files than the limit of {most}", most=MOST_MEMBERS))
    return [member for member in archive.infolist() if not member.filename.endswith("/")]


def _plain_name(member: zipfile.ZipInfo) -> str:
    return "".join(filter(str.isprintable, PurePath(member.filename.replace("\\", "/")).name))[-80:]


def _file_to_read(archive: zipfile.ZipFile, name: str) -> zipfile.ZipInfo:
    """Chooses the file to read, skipping LOBSTER's order book file, read-me files and the dot files that a Mac adds."""
    names = {member: _plain_name(member).lower() for member in _members(archive, name)}
    files = [member for member, own in names.items() if not own.startswith(".") and "readme" not in own]
    messages = [member for member in files if "message" in names[member]]
    found = messages or [member for member in files if "orderbook" not in names[member]] or files
    if not found:
        raise FileError(name, say("is an archive with no file to read in it"))
    if len(found) > 1:
        one, other = (shown(_plain_name(member)) for member in found[:2])
        cause = say("holds several files, such as {one} and {other}; unpack it, and give one", one=one, other=other)
        raise FileError(name, cause)
    return found[0]


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str, most_bytes: int) -> bytes:
    if member.flag_bits & ENCRYPTED or member.compress_type not in METHODS:
        raise FileError(name, say("has a password, or is packed in an unusual way; unpack it first"))
    with archive.open(member) as file:
        return file.read(most_bytes)


def _check_unpacked(size: int, name: str, most_megabytes: int) -> None:
    if size > most_megabytes * MEGABYTE:
        raise FileError(name, say("unpacks to more than the limit of {most} MB", most=most_megabytes))
