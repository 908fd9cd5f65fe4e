"""Works out how a text file is encoded."""

import codecs
import re
from pathlib import Path

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""(?:^\s*<\?xml[^>]*encoding|<meta[^>]*charset)\s*=\s*["']?([\w-]+)""", re.IGNORECASE)
_ALPHABETS = [f"cp{page}" for page in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257)]
_EAST_ASIAN = [f"cp{page}" for page in (932, 936, 949, 950)]
# Cyrillic, Greek and Hebrew words have small letters after the first. Chinese or Korean bytes look like mixed case.
_CASED_WORDS = re.compile(rb"(?:[\xc0-\xdf]?[\xe0-\xff]+(?: |$))+")
# What Western text does not have: a run of accented letters, or a symbol between two letters.
_NOT_WESTERN = re.compile("[^\x00-\x7f]{4}|[a-z][\u00a1-\u00ac\u00af\u00b3\u00b8-\u00bf][a-z]")
_CHUNK = 1 << 20
_BINARY_STARTS = (b"%PDF", b"\xff\xd8", b"\x89PNG", b"GIF8", b"\x1f\x8b", b"\xd0\xcf\x11\xe0", b"SQLite format")

STRAY_BYTES = "ppsr-rdf-stray-bytes"
"""An error handler. A stray byte in UTF-8 was most often pasted from a Western code page."""


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    stray = error.object[error.start : error.end]
    return stray.decode("cp1252", "replace") if error.encoding == "utf-8" else "\ufffd", error.end


codecs.register_error(STRAY_BYTES, _as_western)


def is_binary(head: bytes) -> bool:
    """Database exports leave a zero byte in text now and then, so one alone does not count."""
    return head.startswith(_BINARY_STARTS) or head[:1024].count(0) > 1


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of UTF-16, show."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    sample = head[:200]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) // 4 and min(even, odd) == 0:
        return "utf-16-le" if odd else "utf-16-be"
    return None


def first_undecodable(path: Path) -> bytes | None:
    """The part of a file around its first byte that is not UTF-8, if there is one."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    with path.open("rb") as file:
        while True:
            chunk = file.read(_CHUNK)
            try:
                if not chunk.isascii() or decoder.getstate()[0]:
                    decoder.decode(chunk, final=not chunk)
            except UnicodeDecodeError as error:
                return error.object
            if not chunk:
                return None


def declared_encoding(head: bytes) -> str | None:
    match = _DECLARED.search(head[:2048])
    try:
        name = codecs.lookup(match[1].decode()).name if match else "utf"
        "a".encode(name)  # refuses codecs such as zlib, which are not for text
    except (LookupError, UnicodeError):
        return None
    if name.startswith("utf"):
        return None
    return "cp1252" if name in ("iso8859-1", "ascii") else name  # as browsers read them


def guess_encoding(sample: bytes) -> str:
    """Windows' Western code page unless the text speaks against it: detectors err on short Western text."""
    mended = sample.decode("utf-8", "replace")
    if sum(c > "\x7f" for c in mended) > 4 * mended.count("\ufffd"):
        return "utf-8"  # UTF-8 with a few broken bytes
    western = sample.decode("cp1252", "replace")
    if "\ufffd" not in western and not _NOT_WESTERN.search(western):
        return "cp1252"
    from charset_normalizer import from_bytes

    words = b" ".join(re.findall(rb"[\x40-\xff]*[\x80-\xff][\x40-\xff]*", sample)[:2000])
    best = from_bytes(
        words, cp_isolation=_ALPHABETS if _CASED_WORDS.fullmatch(words) else _ALPHABETS + _EAST_ASIAN
    ).best()
    return best.encoding if best else "cp1252"
