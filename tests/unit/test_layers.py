"""The folders of src/ depend on each other as the table in docs/extending.md says."""

import re
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCE, PUBLIC = ROOT / "src", ROOT / "include/parakin"
SECTION = (ROOT / "docs/extending.md").read_text().split("## The source")[1].split("\n## ")[0]
FOLDERS = re.findall(r"(?m)^\| `(\w+)` \|", SECTION)
FILES = [*SOURCE.glob("*/**/*.[ch]pp"), *PUBLIC.glob("*/*.hpp")]


def place(file):
    """The row of a file's folder. <parakin/parakin.hpp> gathers headers up to those of app."""
    parts = file.relative_to(SOURCE if SOURCE in file.parents else PUBLIC).parts
    return FOLDERS.index(parts[0] if len(parts) > 1 else "app")


@cache
def included(file):
    names = re.findall(r'(?m)^#\s*include ["<](.*?)[">]', file.read_text())
    paths = [base / name for name in names for base in (file.parent, SOURCE, PUBLIC.parent)]
    return [path.resolve() for path in paths if path.is_file()]


def test_the_table_has_every_folder():
    assert sorted(FOLDERS) == sorted(path.name for path in SOURCE.iterdir() if path.is_dir())


def test_a_folder_includes_only_those_above_it():
    pairs = [(file, header) for file in FILES for header in included(file)]
    assert len(pairs) > len(FILES)
    assert [(file, header) for file, header in pairs if place(header) > place(file)] == []


def test_a_new_key_recompiles_no_kernel():
    """An indirect include would pass through a header above setup, so direct ones are enough."""
    kernels = [file for file in FILES if place(file) < FOLDERS.index("setup")]
    readers = [file for file in kernels if PUBLIC / "core/settings.hpp" in included(file)]
    assert readers == [SOURCE / "core/settings.cpp"]
