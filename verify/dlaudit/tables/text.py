"""From a file to its lines: compression, encodings and the size limit."""

import codecs
import gzip
import io
import unicodedata
import zlib
from pathlib import Path

from dltest.errors import InputError

MAX_BYTES = 100_000_000
MAX_LINES = 2_000_000

_MARKS = {  # The little-endian mark of UTF-32 starts with that of UTF-16.
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
}
_OTHER_FORMATS = {
    b"PK\x03\x04": "a workbook or a zip archive",
    b"\xd0\xcf\x11\xe0": "an Excel workbook",
    b"PAR1\x15": "a Parquet file",
    b"BZh91AY": "compressed with bzip2",
    b"\xfd7zXZ": "compressed with xz",
    b"\x28\xb5\x2f\xfd": "compressed with zstd",
}
# From the escape for a byte that is not UTF-8, to that byte's character in Windows-1252.
_WESTERN = {0xDC00 + b: bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(128, 256)}


def read_lines(path: Path, encoding: str | None, notes: list[str]) -> list[str]:
    """The lines of a text file, which may be gzipped. A guess at its encoding goes in `notes`."""
    data = _read_bytes(path)
    for signature, kind in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise InputError(f"this is {kind}; save the table as CSV, plain or gzipped")
    text = _decode(data, encoding, notes).replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > MAX_LINES:
        raise InputError(
            f"it has over {MAX_LINES:,} lines, which is the limit; "
            "merge equal rows and count them in a --weight column"
        )
    if "\0" in text:
        row = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"row {row} holds a NUL byte, so this is not a text table")
    text = text.replace("\ufeff", "").removesuffix("\x1a")  # DOS ends a file with Ctrl-Z.
    return unicodedata.normalize("NFC", text).split("\n")


def _read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
        if data.startswith(b"\x1f\x8b") and len(data) <= MAX_BYTES:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_BYTES + 1)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged or cut short ({error})") from None
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"it holds over {MAX_BYTES / 1e6:g} MB of text, which is the limit")
    return data


def _decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    encoding = encoding or _wide_encoding(data)
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"--encoding {encoding!r} is not a known text encoding") from None
    except UnicodeError as error:
        if encoding:
            raise InputError(f"it is not {encoding} text ({error})") from None
    notes.append("not UTF-8, so read as Windows-1252; if names look wrong, give --encoding")
    return data.decode("utf-8", "surrogateescape").translate(_WESTERN)


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32 by its mark, or UTF-16 by the zero bytes that ASCII has in it."""
    for marks, encoding in _MARKS.items():
        if data.startswith(marks):
            return encoding
    start = data[:4096]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
