"""The tutorial's commands run and print what it shows, and the manual's links lead somewhere."""

import os
import re
import subprocess
from pathlib import Path

import pytest

import parakin as pk
from parakin.program import find_program

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_tutorial(here, monkeypatch, capsys, recwarn):
    """A stand-in for Slurm shows what would be submitted. Times differ from run to run."""
    (here / "jobscripts").symlink_to(ROOT / "jobscripts")
    (here / "sbatch").write_text('#!/bin/sh\necho "$@" >submitted\n')
    (here / "sbatch").chmod(0o755)
    monkeypatch.setenv("PATH", f"{here}:{Path(find_program()).parent}:{os.environ['PATH']}")
    monkeypatch.setenv("MPLBACKEND", "agg")

    names, printed = {}, ""
    blocks = re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(), re.S)
    for kind, block in blocks:
        if kind == "python":
            exec(block, names)
            printed = capsys.readouterr().out + "".join(
                f"ParakinWarning: {w.message}\n" for w in recwarn
            )
            recwarn.clear()
        elif kind == "sh":
            printed = subprocess.check_output(block, shell=True, text=True, env=os.environ)
        elif kind == "text":
            assert printed == block
        else:
            assert printed.split()[:4] == block.split()[:4]
    assert names["flux"] == pytest.approx(names["published"], rel=0.03)
    assert "--ntasks=256" in (here / "submitted").read_text()
    assert (here / "plates.png").exists() and (here / "pressures.png").exists()


def test_the_gallery_has_every_example():
    shown = re.findall(r"figures/gallery/(.*?)\.png", (ROOT / "docs/gallery.md").read_text())
    assert sorted(shown) == pk.examples()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", path.read_text().lower())
            assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]
