"""The files that a run writes, as the programs that read them see them."""

import codecs
import csv
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from compare import load_results, run
from compare.report.document import Sheet, Table
from compare.report.files import staged
from compare.report.files.names import distinct_file_names, file_name
from compare.report.formats.latex import latex
from compare.report.formats.sheets import read_sheet, write_sheet
from compare.results.wording import percent
from tests.cases import ROOT, command, plate, process, written

needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")


def typeset(folder, text):
    document = r"\documentclass{article}\begin{document}\listoftables\input{tables}\end{document}"
    written(folder, text, "tables.tex")
    written(folder, document, "paper.tex")
    line = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]
    for _ in range(2):  # the second time reads the list of tables
        done = subprocess.run(line, cwd=folder, capture_output=True, text=True, errors="replace")
        assert done.returncode == 0, done.stdout[-1500:]
    return (folder / "paper.log").read_text(errors="replace")


@needs_latex
def test_pdflatex_compiles_any_name(tmp_path):
    codes = [*range(0x500), *range(0x1E00, 0x2400), 0x3008, 0x6881, 0xFB01, 0xFEFF, 0x1F600]
    names = ["".join(map(chr, codes[first : first + 12])) for first in range(0, len(codes), 12)]
    tables = [Table("", name, ["*", "[b]"], [[name, "--"]], name) for name in names]
    text = latex([*tables, Table("", "σ ≤ δ, Träger, 梁", ["a"], [])])
    assert r"$\sigma$ $\leq$ $\delta$, Träger, \unicodechar{6881}{梁}" in text
    assert "Missing character" not in typeset(tmp_path, text)


@needs_latex
def test_pdflatex_compiles_a_long_table_with_a_long_caption(tmp_path):
    table = Table("", "Checks", ["a"], [["row"]] * 500, "The check failed.\n\n" * 500)
    text = latex([table])
    assert text.count("row \\\\") == text.count("The check failed.") == 500
    assert "too large" not in typeset(tmp_path, text)


def test_junit_names_are_distinct_and_a_failure_has_its_numbers(tmp_path):
    """The beam gives P L³ / 3 E I = -19.504762, which is 0.0039 % beyond -19.504."""
    check = {"model": "vlasov", "probe": "tip", "expected": -19.504}
    checks = [check | {"tolerance": limit} for limit in ("1%", "0.001%", "0.001%")]
    for name in ("a.yaml", "b.yaml"):
        written(tmp_path, json.dumps(plate(name="same", checks=checks)), name)
    assert command("check", tmp_path, "--junit", tmp_path / "out.xml").exit_code == 1
    root = ElementTree.parse(tmp_path / "out.xml").getroot()
    assert len({(t.get("classname"), t.get("name")) for t in root.iter("testcase")}) == 6
    assert all(float(test.get("time")) >= 0 for test in root.iter("testcase"))
    assert float(root.get("time")) > 0
    failure = next(root.iter("failure"))
    assert "error +0.0039 %, tolerance 0.001 %" in failure.get("message")
    assert "value: -19.504762" in failure.text and "against: -19.504 " in failure.text


@pytest.mark.parametrize(
    "fraction, tolerance, text",
    [
        (1e-5, None, "+0.0010 %"),
        (-3.14e-6, None, "-0.00031 %"),
        (-1e-15, None, "+0.00 %"),
        (0.0512, None, "+5.12 %"),
        (0.05004, 0.05, "+5.004 %"),
        (0.04996, 0.05, "+4.996 %"),
        (2e-9, 1e-9, "+0.00000020 %"),
    ],
)
def test_a_small_percentage_keeps_its_digits(fraction, tolerance, text):
    assert percent(fraction, tolerance=tolerance) == text


@pytest.mark.parametrize("name", ["aux", "AUX.1", "nul.tar.gz", "com1.x", "LPT².a", "con."])
def test_no_file_name_is_one_that_windows_reserves(name):
    """Windows reads a name up to its first dot."""
    stem = file_name(name).partition(".")[0].upper()
    assert stem not in {"AUX", "NUL", "CON", "COM1", "LPT²"} and stem[:3] == name[:3].upper()


def test_file_names_are_distinct_and_end_in_no_dot():
    names = distinct_file_names(["aux.1", "aux_.1", "Ä", "ä", "x" * 99 + ".y", "index.html"])
    assert len({name.lower() for name in [*names, "index.html"]}) == 7
    assert not any(name.endswith(".") for name in names)


def test_a_csv_tells_its_encoding_and_starts_no_formula(tmp_path):
    names = [
        "=2+2",
        " =2+2",
        "\u00a0@A1",
        "＝2",
        "a;=2+2",
        'a;"+2',
        "'x",
        "a;'b",
        "Träger σ",
        "a-b",
    ]
    rows = [{"model": name, "x": -1.5} for name in names]
    write_sheet(Sheet(["model", "x"], lambda: rows), path := tmp_path / "sheet.csv")
    assert path.read_bytes().startswith(codecs.BOM_UTF8) and read_sheet(path) == rows
    for delimiter in ",;":
        lines = csv.reader(path.read_text("utf-8-sig").splitlines(), delimiter=delimiter)
        cells = {cell.strip() for line in lines for cell in line} - {"-1.5"}
        assert not [cell for cell in cells if cell.startswith(tuple("=+-@＝"))]
    path.write_bytes(b"model,x\n'=a,2\n")  # as the first release wrote it
    assert read_sheet(path) == [{"model": "=a", "x": 2}]


WRITER = """
import sys, time
from pathlib import Path
from compare.report.files import staged

folder, mine, move = Path(sys.argv[1]), sys.argv[2], Path.replace

def slow_move(source, target):
    move(source, target)
    if mine == "first" and target.parent == folder and target.suffix == ".csv":
        Path.replace = move
        print("half way", flush=True)
        sys.stdin.readline()
        time.sleep(0.3)

Path.replace = slow_move
with staged(folder, "main.json") as stage:
    for name in ("a.csv", "b.csv", "main.json"):
        (stage / name).write_text(mine)
"""


@pytest.mark.parametrize("killed", [False, True])
def test_a_save_that_meets_another_half_way_leaves_the_files_of_one(tmp_path, killed):
    line, pipes = [sys.executable, "-c", WRITER, tmp_path, "first"], subprocess.PIPE
    with subprocess.Popen(line, cwd=ROOT, stdin=pipes, stdout=pipes, text=True) as first:
        assert first.stdout.readline() == "half way\n"
        with staged(tmp_path, "main.json") as stage:
            for name in ("a.csv", "b.csv", "main.json"):
                (stage / name).write_text("second")
            first.kill() if killed else print(file=first.stdin, flush=True)
    assert [path.read_text() for path in tmp_path.glob("[!.]*")] == ["second"] * 3


@pytest.mark.parametrize("error", [PermissionError, KeyboardInterrupt])
def test_a_file_that_cannot_be_replaced_leaves_all_the_earlier_ones(tmp_path, monkeypatch, error):
    def save(text, *names):
        with staged(tmp_path, "main.json") as stage:
            for name in (*names, "main.json"):
                (stage / name).write_text(text)

    def files():
        return {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    def replace(source, target, move=Path.replace):
        if target == tmp_path / "main.json":
            raise error
        return move(source, target)

    save("earlier", "a.csv", "stale.csv")
    before = files()
    monkeypatch.setattr(Path, "replace", replace)
    with pytest.raises(error):
        save("later", "a.csv", "new.csv")
    assert files() == before


def test_an_ascii_locale_writes_the_files_that_utf8_does(tmp_path):
    written(tmp_path, "probe,value\nσ,-19\n", "mätning.csv")
    models = {"δ": {"model": "vlasov"}, "rig": {"csv": "mätning.csv"}}
    case = plate(models=models, probes={"σ": plate()["probes"]["tip"]})
    written(tmp_path, json.dumps(case, ensure_ascii=False), "Träger.yaml")
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    environment = os.environ | ascii_only | {"PYTHONPATH": str(ROOT)}
    done = process("run", "Träger.yaml", "--no-plots", cwd=tmp_path, env=environment)
    assert done.returncode == 0 and "+/-" in done.stdout and "?" not in done.stdout
    folder = tmp_path / "results" / "Träger"
    assert load_results(folder).data["case"] == "Träger" and "results/Träger/" in done.stdout
    assert (folder / "δ.vtu").exists()
    run(plate()).save(folder, plots=False)
    assert (folder / "superseded" / "δ.vtu").exists()
