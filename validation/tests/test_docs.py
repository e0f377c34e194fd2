"""Runs the manual's code. A page's blocks in one language share a fresh process."""

import re
import subprocess

import processes
import pytest
from processes import LANGUAGES, ROOT

PAGES = [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]
FENCE = re.compile(r"^( *)```(.*)\n((?:.*\n)*?)\1```$", re.MULTILINE)


def blocks(page, language=None):
    found = FENCE.findall(page.read_text("utf-8"))
    return [(tag, code) for _, tag, code in found if language in (None, tag)]


def pages_with(*languages):
    return [
        pytest.param(page, language, id=f"{page.name}-{language}")
        for page in PAGES
        for language in languages
        if blocks(page, language)
    ]


@pytest.mark.parametrize(("page", "language"), pages_with(*LANGUAGES))
def test_the_code_runs(page, language):
    output = processes.run(language, *(code for _, code in blocks(page, language)))
    assert "Traceback" not in output


@pytest.mark.parametrize(("language", "demo"), [("r", "demo.R"), ("python", "demo.py")])
def test_the_demo_is_the_readme_and_prints_what_it_shows(language, demo):
    readme, script = ROOT / "README.md", (ROOT / "examples" / demo).read_text("utf-8")
    for _, code in blocks(readme, language):
        assert code in script
    ((_, shown),) = blocks(readme, "text")
    assert shown in processes.run(language, script)


@pytest.mark.parametrize("page", PAGES[1:], ids=lambda page: page.name)
def test_the_readme_leads_to_every_page(page):
    assert f"](docs/{page.name}" in (ROOT / "README.md").read_text("utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_no_block_escapes_by_its_tag(page):
    fences = re.findall(r"^ *(?:```|~~~)", page.read_text("utf-8"), re.MULTILINE)
    assert len(fences) == 2 * len(blocks(page))
    assert {tag for tag, _ in blocks(page)} <= {*LANGUAGES, "sh", "text"}


def anchors(page):
    headings = re.findall(r"^#+ (.*)", FENCE.sub("", page.read_text("utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_within_the_project_lead_somewhere(page):
    prose = FENCE.sub("", page.read_text("utf-8"))
    for path, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


@pytest.mark.parametrize(("page", "language"), pages_with("sh"))
def test_shell_commands_parse_and_their_make_targets_exist(page, language):
    """They install software or run this suite, so they are not run."""
    script = "".join(code for _, code in blocks(page, language))
    subprocess.run(["sh", "-n"], input=script, text=True, check=True)
    targets = re.findall(r"^([\w-]+):", (ROOT / "Makefile").read_text("utf-8"), re.MULTILINE)
    assert set(re.findall(r"^ *make +([a-z][\w-]*)", script, re.MULTILINE)) <= set(targets)
