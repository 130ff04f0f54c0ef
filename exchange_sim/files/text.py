"""Reads a file within a size limit, and decodes its bytes as text."""

import codecs
import re
from pathlib import Path

from ..language import say
from .errors import FileError

MEGABYTE = 1024 * 1024
# UTF-32's byte-order marks are tried first, because its little-endian mark begins with UTF-16's.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Signs that a file in another encoding was decoded as Windows-1252: UTF-8's byte pairs, three accents or symbols in a
# row, and the accents of old Macs and of DOS. English and French text has none of these.
GARBLED = re.compile(r"[ÂÃ][^\x00-\x7fÀ-ÿ]|â€|[^\x00-\x7f\xa0«»“”’–—…€°]{3}|ƒ|[a-z][ŽŠ‚ˆ‡‰„˜]")


def read_start(path: Path, most_megabytes: int) -> bytes:
    """Reads up to one byte more than the limit, so that the caller can tell whether the file is too large."""
    try:
        with path.open("rb") as file:
            return file.read(most_megabytes * MEGABYTE + 1)
    except OSError as error:
        raise FileError(str(path), say("cannot be read: {cause}", cause=error.strerror)) from None


def read_bytes(path: Path, most_megabytes: int) -> bytes:
    data = read_start(path, most_megabytes)
    check_size(data, str(path), most_megabytes)
    return data


def check_size(data: bytes, name: str, most_megabytes: int) -> None:
    if len(data) > most_megabytes * MEGABYTE:
        raise FileError(name, say("is larger than the limit of {most} MB", most=most_megabytes))


def decode(data: bytes, name: str) -> str:
    """Decodes UTF-8, UTF-16 or UTF-32, and falls back on Windows-1252, which is what Windows in Canada saves."""
    marked = next((encoding for mark, encoding in MARKS if data.startswith(mark)), None)
    if marked is None and b"\0" in data[:2]:
        marked = "utf-16-be" if data[0] == 0 else "utf-16-le"
    for encoding in [marked] if marked else ["utf-8", "cp1252"]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" in text:
            break
        if encoding == "cp1252" and (garbled := GARBLED.search(text)):
            cause = say("is neither UTF-8 nor Windows-1252; save it as UTF-8")
            raise FileError(name, cause, text.count("\n", 0, garbled.start()) + 1)
        return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    raise FileError(name, say("is not text in an encoding that can be read; save it as UTF-8"))
