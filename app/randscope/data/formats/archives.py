"""gzip, bzip2, xz, zip and tar. Each gives one file, which is then read like any other."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import PurePosixPath
from typing import IO, Any

from randscope.core.errors import InputError
from randscope.core.libraries import load
from randscope.core.messages import Remedy
from randscope.core.text import quoted
from randscope.core.types import Progress
from randscope.data.formats.file import File, SpooledFile
from randscope.data.formats.format import (
    MAX_UNPACKED_BYTES,
    Reader,
    Unpacked,
    check_unpacked_size,
    reporting_damage,
    starts_with,
)
from randscope.data.options import Options, position_of
from randscope.data.parts import left_out, main_parts, named_part, offered, several_parts

MAX_MEMBERS = 10_000
_CHUNK = 1 << 20
_CLUTTER = re.compile(r"(^|/)(__MACOSX/|\.[^/.]|Thumbs\.db$)")
_ABOUT = re.compile(r"(^|/)(readme|licen[cs]e|copying)[^/]*$", re.I)


class _Metered:
    """Hands out a compressed file in small parts, so that its position tells how far it has got."""

    def __init__(self, stream: IO[bytes], size: int) -> None:
        self._stream, self._most = stream, max(64, size // 1000)

    def read(self, count: int = -1) -> bytes:
        return self._stream.read(min(count, self._most))


def spooled(name: str, stream: IO[bytes], done: Callable[[], float], progress: Progress) -> File:
    """`done` gives the share of the source that has been used."""
    file = SpooledFile(name)
    while data := stream.read(_CHUNK):
        file.append(data)
        progress(0.0)
        # The share used so far foretells the total, so a file far too large is refused at once.
        foretold = file.size / max(done(), 1e-9) / 1.5 if file.size > MAX_UNPACKED_BYTES / 20 else 0
        check_unpacked_size(max(file.size, foretold))
    return file


def _inside(options: Options) -> Options:
    return replace(options, format="auto") if options.format in READERS else options


def _compression(id: str, module: str, *signatures: bytes) -> Reader:
    def unpack(file: File, options: Options, progress: Progress) -> Unpacked:
        name = PurePosixPath(file.name).stem  # words.u32.gz holds words.u32
        with file.open() as packed, reporting_damage(f"a {id} file"):
            source = _Metered(packed, file.size)
            opener = load(module)
            with (
                opener.GzipFile(fileobj=source, mode="rb")
                if id == "gzip"
                else opener.open(source) as stream
            ):
                inner = spooled(name, stream, lambda: packed.tell() / file.size, progress)
        return Unpacked(inner, _inside(options), f"unpacked from {id}")

    return Reader(unpack, starts_with(*signatures))


def _member(
    sizes: Mapping[str, int],
    open_member: Callable[[str], IO[bytes]],
    options: Options,
    progress: Progress,
) -> Unpacked:
    sizes = {name: size for name, size in sizes.items() if size and not _CLUTTER.search(name)}
    if not sizes:
        raise InputError("the archive holds no file")
    names, others = list(sizes), []
    data = {name: size for name, size in sizes.items() if not _ABOUT.search(name)} or sizes
    # With one file in the archive, the option is for a workbook inside it.
    if options.sheet and (len(data) > 1 or position_of(options.sheet, names) is not None):
        name = names[named_part(options.sheet, names, "file")]
        options = replace(options, sheet="")
    else:
        name, *rivals = main_parts(data)
        if rivals:
            raise several_parts([name, *rivals], "file")
        others = [other for other in data if other != name]
    check_unpacked_size(sizes[name])
    with open_member(name) as stream:
        inner = spooled(PurePosixPath(name).name, stream, lambda: 1.0, progress)
    phrase = f"unpacked from the archive's {quoted(name)}"
    return Unpacked(
        inner, _inside(options), phrase, left_out(others, "file"), offered(others, "file")
    )


def open_zip(stream: IO[bytes]) -> Any:
    """Its directory is measured first, since the library reads all of it into memory."""
    zipfile = load("zipfile")
    stream.seek(max(0, stream.seek(0, 2) - 2**16 - 22))
    tail = stream.read()
    end = tail[tail.rfind(b"PK\x05\x06") :]
    members, directory = int.from_bytes(end[10:12], "little"), int.from_bytes(end[12:16], "little")
    if len(end) >= 22 and (members > MAX_MEMBERS or directory > 1000 * MAX_MEMBERS):
        raise _too_many_members()
    archive = zipfile.ZipFile(stream)
    if any(member.flag_bits & 1 for member in archive.infolist()):
        raise InputError("it needs a password", remedies=[Remedy("unpack it first")])
    # The library unpacks these two methods with no limit on what one call may give.
    if any(member.compress_type in (12, 14) for member in archive.infolist()):
        cause = "its members are packed with bzip2 or LZMA"
        raise InputError(cause, remedies=[Remedy("unpack it first")])
    return archive


def zip_names(file: File) -> list[str]:
    """The members of a zip file; none for any other."""
    if not file.head.startswith(b"PK\x03\x04"):
        return []
    try:
        with file.open() as stream, reporting_damage("a zip file"), open_zip(stream) as archive:
            return archive.namelist()
    except InputError:
        return []


def _too_many_members() -> InputError:
    cause = f"the archive has more than {MAX_MEMBERS:,} members"
    return InputError(cause, remedies=[Remedy("unpack it first")])


def _unzip(file: File, options: Options, progress: Progress) -> Unpacked:
    with file.open() as stream, reporting_damage("a zip file"), open_zip(stream) as archive:
        sizes = {member.filename: member.file_size for member in archive.infolist()}
        return _member(sizes, archive.open, options, progress)


def _untar(file: File, options: Options, progress: Progress) -> Unpacked:
    tarfile = load("tarfile")
    with (
        file.open() as stream,
        reporting_damage("a tar file"),
        tarfile.open(fileobj=stream, mode="r:") as archive,
    ):
        sizes = {}
        for count, member in enumerate(archive):
            if count == MAX_MEMBERS:
                raise _too_many_members()
            sizes[member.name] = member.size * member.isfile()
        return _member(sizes, archive.extractfile, options, progress)


READERS = {
    "gzip": _compression("gzip", "gzip", b"\x1f\x8b\x08"),
    "bzip2": _compression("bzip2", "bz2", *(b"BZh%d1AY&SY" % level for level in range(1, 10))),
    "xz": _compression("xz", "lzma", b"\xfd7zXZ\0"),
    "zip": Reader(_unzip, starts_with(b"PK\x03\x04", b"PK\x05\x06")),
    "tar": Reader(_untar, lambda file: file.head[257:262] == b"ustar"),
}
