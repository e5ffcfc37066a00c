"""Reports and figures, in a real browser where there is one."""

import json
import os
import re
import shutil
import subprocess

import pandas as pd
import pytest

from compare import converge, explain, run
from tests.cases import command, plate, written

BROWSER = shutil.which("chromium") or shutil.which("chromium-browser")
NASTY = r"=<b>$\x_{1}$&|../up"

# Turns the shape with the mouse, and writes what it saw into the title.
PROBE = """<script>addEventListener("load", () => {
  const view = document.getElementById("view"), before = view.toDataURL();
  view.dispatchEvent(new PointerEvent("pointerdown", {clientX: 0, clientY: 0}));
  dispatchEvent(new PointerEvent("pointermove", {clientX: 90, clientY: 40}));
  document.title = JSON.stringify({
    turned: view.toDataURL() !== before, faces: Number(view.dataset.faces),
    images: [...document.images].map((image) => image.naturalWidth),
    fetched: performance.getEntriesByType("resource").length,
    bold: document.querySelectorAll("b").length,
  });
});</script>"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The results of a case in which every name is hostile."""
    root = tmp_path_factory.mktemp("names")
    section = {"points": {NASTY: [-20, 0], "b": [20, 0]}, "t": 2.5}
    section["walls"] = {NASTY: {"start": NASTY, "end": "b"}}
    case = plate(name=NASTY, section=section, models={NASTY: {"model": "vlasov"}})
    case["loads"][0]["over"] = "section"
    case["probes"] = {NASTY: {"quantity": "uz", "x": "L", "at": NASTY}}
    paths = written(root, json.dumps(case), "a.yaml"), written(root)
    assert command("run", *paths, "--out", root / "out").exit_code == 0
    assert sorted(path.name for path in root.iterdir()) == ["a.yaml", "case.yaml", "out"]
    return next(path for path in (root / "out").iterdir() if path.name.endswith("up"))


def test_names_stay_text(folder):
    assert "<b>" not in (folder / "report.html").read_text() + (folder / "results.md").read_text()
    assert r"\$\textbackslash{}x\_\{1\}\$\&" in (folder / "results.tex").read_text()
    assert set(pd.read_csv(folder / "probes.csv").probe) == {f"'{NASTY}"}


def test_several_cases_get_an_index_and_each_report_starts_with_its_verdict(folder):
    links = re.findall('href="([^"]*html)"', (folder.parent / "index.html").read_text())
    assert len(links) == 2
    for link in links:
        page = (folder.parent / link).read_text()
        order = [page.index(part) for part in ('class="verdict', "<img", "<table", "<canvas")]
        assert order == sorted(order) and "scikit-fem" in page and "http" not in page[:2000]


@pytest.mark.skipif(not BROWSER, reason="chromium is not installed")
def test_the_report_works_offline_in_a_browser(folder, tmp_path):
    page = tmp_path / "alone.html"
    page.write_text((folder / "report.html").read_text() + PROBE)
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync --dump-dom"
    flags += " --disable-background-networking --disable-component-update"
    flags += " --no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    line = [BROWSER, *flags.split(), f"--user-data-dir={tmp_path / 'profile'}", page.as_uri()]
    dom = subprocess.run(line, capture_output=True, text=True, timeout=120, check=True).stdout
    seen = json.loads(re.search("<title>(.*?)</title>", dom)[1])
    assert seen["turned"] and seen["faces"] > 100 and not seen["fetched"] and not seen["bold"]
    assert len(seen["images"]) > 5 and min(seen["images"]) > 500


@pytest.mark.parametrize(
    "analysis, figures",
    [
        ({"type": "modal", "modes": 1}, {"mac", "mode_1", "energy"}),
        ({"type": "harmonic", "frequency": [5, 20, 50], "loss_factor": 0.02}, {"response"}),
        ({"type": "nonlinear", "steps": 2}, {"path"}),
    ],
)
def test_each_analysis_has_its_figures(tmp_path, analysis, figures):
    case = plate(analysis=analysis, models=["mixed"], reference={"budget": 100})
    run(case).save(tmp_path, formats=["svg", "pdf"] if "mac" in figures else [])
    assert figures <= {path.stem for path in tmp_path.glob("*.png")}
    assert "mac" not in figures or (tmp_path / "mac.pdf").read_bytes().startswith(b"%PDF")


def test_section_needs_nothing_but_a_section(tmp_path):
    path = written(tmp_path, "section: {shape: tee, h: 90, b: 60, t: 4}")
    assert command("section", path, "--out", tmp_path).exit_code == 0
    assert json.loads((tmp_path / "section.json").read_text())["properties"]["area"] == 600
    assert (tmp_path / "section.png").exists()


@pytest.mark.parametrize("study", [converge, explain])
def test_a_study_shows_the_deformed_shapes_in_3d(tmp_path, study):
    """The largest displacement is the cantilever's P L³ / 3 E I."""
    study(plate(converge={"budget": 3000})).save(tmp_path)
    page = (tmp_path / "report.html").read_text()
    shown = json.loads(re.search('<script id="shapes"[^>]*>(.*?)</script>', page)[1])
    assert [shape["name"] for shape in shown["shapes"]] == ["shell", "vlasov"]
    assert shown["largest"] == pytest.approx(
        10 * 400**3 / (3 * 210000 * 40 * 2.5**3 / 12), rel=1e-3
    )
