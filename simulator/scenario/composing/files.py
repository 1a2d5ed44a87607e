"""The files that a scenario may name."""

from functools import cache
from importlib.resources import files
from pathlib import Path

from simulator.documents.encodings import noted
from simulator.documents.problems import InputError, unknown
from simulator.documents.reading import LARGEST_DOCUMENT, Document, content_of, read_text, text_in

MOST_ANCESTORS = 16


class Shelf:
    """The YAML files of one kind that come with eppsim."""

    def __init__(self, kind: str, *folder: str) -> None:
        self._kind, self._folder = kind, folder
        self.document = cache(self._read)

    def names(self) -> list[str]:
        names = (entry.name for entry in files("simulator.scenarios").joinpath(*self._folder or ".").iterdir())
        return sorted(name.removesuffix(".yaml") for name in names if name.endswith(".yaml"))

    def shipped_or_file(
        self, name: str, folder: Path | None, heirs: tuple[Path, ...], relation: str
    ) -> tuple[Document, Path | None]:
        """Read a shipped document or a file, and refuse a chain of files that is circular or too long.

        `heirs` is the chain so far. `relation` says how each file names the next, such as "extends".
        """
        if not looks_like_a_path(name):
            return self.document(name), None
        path = named_file(name, folder)
        if path.resolve() in map(Path.resolve, heirs):
            raise ValueError(f"{path} {relation} itself: {' > '.join(each.name for each in (*heirs, path))}")
        if len(heirs) == MOST_ANCESTORS:
            raise ValueError(f"this is a chain of more than {MOST_ANCESTORS} files")
        return read_text(text_of(path), str(path)), path

    def _read(self, name: str) -> Document:
        if name not in self.names():
            raise InputError((), unknown(self._kind, name, self.names()))
        return read_text(files("simulator.scenarios").joinpath(*self._folder, f"{name}.yaml").read_text("utf-8"), name)


SCENARIOS, OPERATORS = Shelf("scenario"), Shelf("operator", "operators")


def looks_like_a_path(text: str) -> bool:
    return bool(Path(text).suffix) or Path(text).name != text


def named_file(text: str, folder: Path | None) -> Path:
    """The path of a file that a scenario in `folder` names. A scenario that came over HTTP has no folder."""
    if folder is None:
        raise ValueError(f"{text} is a file, and only a scenario that was itself read from a file may name one")
    return folder / text


def bytes_of(path: Path) -> bytes:
    try:
        content = content_of(path)
    except OSError as error:
        raise ValueError(f"{path} cannot be read: {error.strerror}") from None
    if len(content) > LARGEST_DOCUMENT:
        raise ValueError(f"{path} is larger than {LARGEST_DOCUMENT >> 20} MiB")
    return content


def text_of(path: Path) -> str:
    return as_text(bytes_of(path), path)


def xml_or_its_file(given: str, folder: Path | None) -> str:
    """XML is given as it is, or by the name of a file."""
    return text_of(named_file(given, folder)) if "<" not in given and looks_like_a_path(given) else given


def as_text(content: bytes, path: Path) -> str:
    return noted(text_in(content, str(path)), str(path))
