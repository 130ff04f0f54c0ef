"""Recognises formats that are not supported, so that the error can name the format and say what to use instead."""

import re

from ..language import phrase, say
from .errors import FileError

HEAD_BYTES = 4_096

_DATABENTO = phrase("is Databento market data, which cannot be read; real order flow must be a LOBSTER message file")
_ITCH = phrase("is a Nasdaq ITCH feed, which cannot be read; give the LOBSTER message file that is made from it")
_CAPTURE = phrase("is a capture of network packets; real order flow must be a LOBSTER message file")
_ZSTANDARD = phrase("is packed with Zstandard, as Databento's files are; only zip and gzip can be unpacked")
_ARCHIVE = phrase("is a {kind} archive; unpack it, and give the file that is inside")
_DOCUMENT = phrase("is a {kind} file; save the table as CSV or XLSX")
# Each entry has a pattern for the file's first bytes, the error, and the format's name if the error needs it.
_SIGNATURES = (
    (rb"DBN[\x01-\x09]", _DATABENTO, ""),
    (rb"(?=[^\n]*\bts_event\b)(?=[^\n]*\b(?:rtype|publisher_id|instrument_id)\b)", _DATABENTO, ""),
    # Each ITCH message starts with its length and type. A version 5 file opens with type S, and version 4 with T.
    (rb"\0(?:\x0cS.{11}|\x05T.{4}|\x27R.{38}|\x24A.{35}|\x28F.{39})(?:\0[\x05-\x32][A-Za-z]|\Z)", _ITCH, ""),
    (rb"\0\x0cS\0\0", _ITCH, ""),
    (rb"S\0\0.{8}O", _ITCH, ""),
    (
        rb"\xd4\xc3\xb2\xa1|\xa1\xb2\xc3\xd4|\x4d\x3c\xb2\xa1|\xa1\xb2\x3c\x4d|\n\r\r\n.{4}\x4d\x3c\x2b\x1a",
        _CAPTURE,
        "",
    ),
    (rb"\x28\xb5\x2f\xfd", _ZSTANDARD, ""),
    (rb"7z\xbc\xaf\x27\x1c", _ARCHIVE, "7z"),
    (rb"Rar!\x1a\x07", _ARCHIVE, "RAR"),
    (rb"BZh[1-9]1AY&SY", _ARCHIVE, "bzip2"),
    (rb"\xfd7zXZ\0", _ARCHIVE, "xz"),
    (rb"\x1f\x8b\x08", _ARCHIVE, "gzip"),
    (rb".{257}ustar(?:\0|  \0)", _ARCHIVE, "tar"),
    (rb"%PDF-\d", _DOCUMENT, "PDF"),
    (rb"PAR1\x15", _DOCUMENT, "Parquet"),
)


def refuse_other_formats(data: bytes, name: str) -> None:
    for pattern, cause, kind in _SIGNATURES:
        if re.match(pattern, data[:HEAD_BYTES], re.DOTALL):
            raise FileError(name, say(cause, kind=kind))
