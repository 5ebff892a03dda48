"""The pages that are generated are up to date, and the manual's links lead somewhere."""

import re
import subprocess
import sys

from desktop import PROJECT

DOCS = PROJECT / "docs"


def test_the_scene_reference_is_current(desk):
    assert desk.squall("reference") == (DOCS / "reference.md").read_text()


def test_the_api_page_is_current():
    made = subprocess.check_output([sys.executable, DOCS / "make_api.py"], text=True)
    assert made == (DOCS / "api.md").read_text()


def test_links_lead_somewhere():
    for page in [PROJECT / "README.md", *DOCS.glob("*.md")]:
        for name, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text()):
            target = page.parent / name if name else page
            assert target.exists(), (page.name, name)
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.MULTILINE)
                slugs = [re.sub(r"[^\w -]", "", text).replace(" ", "-") for text in headings]
                assert anchor in slugs, (page.name, name, anchor)
