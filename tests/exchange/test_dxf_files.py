"""DXF files in their many forms, bad ones, and the command line."""

import os
import random
from contextlib import suppress

import pytest

from kesit.cli import main
from kesit.core.errors import FileError, KesitError
from kesit.exchange.dxf import files, reader
from kesit.exchange.dxf.layers import section_roles
from kesit.exchange.dxf.reader import read_drawing
from kesit.exchange.dxf.section import section_from
from kesit.exchange.dxf.units import is_section, plan_units, section_units
from kesit.model.library import building_problems
from kesit.project.file import load
from support.drawings import Sheet, column_section, formwork_plan, placed

_LINE = "0\nSECTION\n2\nENTITIES\n0\nLINE\n8\nKİRİŞ\n10\n1.5\n20\n0\n11\n4\n21\n0\n0\nENDSEC\n0\nEOF\n"


@pytest.mark.parametrize(
    "content",
    [
        *(_LINE.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "cp1254")),
        _LINE.replace("\n", "\r\n").encode() + b"\x1a",
        _LINE.replace("1.5", "1,5").encode(),
        _LINE.replace("\n", " \n").encode(),
        f"0\nSECTION\n2\nHEADER\n9\n$DWGCODEPAGE\n3\nANSI_1252\n0\nENDSEC\n{_LINE}".encode("cp1254"),
        _LINE.replace("KİRİŞ", r"K\U+0130R\U+0130\U+015E").encode(),
    ],
)
def test_code_pages_line_ends_and_commas(tmp_path, content):
    (tmp_path / "a.dxf").write_bytes(content)
    drawing = read_drawing(tmp_path / "a.dxf")
    assert [(each.layer, each.points.tolist()) for each in drawing.figures] == [("KİRİŞ", [[1.5, 0], [4, 0]])]
    assert drawing.declared_unit is None


def test_a_binary_drawing_is_the_same(tmp_path):
    sheet = formwork_plan()
    assert placed(sheet.saved(tmp_path, fmt="bin")).plan == placed(sheet.saved(tmp_path)).plan


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.dwg", "AC1032", "Save As"),
        ("a.dxf", "AC1032", "Save As"),
        ("a.dxf", "", "is empty"),
        ("a.dxf", "%PDF-1.4", "not a DXF"),
        ("a.dxf", _LINE[:50], "cut short"),
        ("a.dxf", _LINE.replace("\n11\n", "\nxx\n"), "damaged near line 13"),
        ("a.dxf", _LINE.replace("1.5", "nan"), "no lines"),
        ("a.dxf", _LINE * 20, "too large"),
    ],
)
def test_refusals(tmp_path, monkeypatch, name, content, words):
    monkeypatch.setattr(files, "MAX_BYTES", 1000)
    (tmp_path / name).write_bytes(content.encode())
    with pytest.raises(FileError, match=words):
        read_drawing(tmp_path / name)


def test_blocks_that_hold_themselves_are_accounted_for_or_refused(tmp_path, monkeypatch):
    sheet = Sheet()
    sheet.line("0", (0, 0), (1, 0))
    block = sheet.document.blocks.new("loop")
    for space in (block, sheet.space):
        space.add_blockref("loop", (0, 0))
    sheet.space.add_blockref("absent", (0, 0))
    sheet.space.add_xline((0, 0), (1, 0))
    unread = read_drawing(sheet.saved(tmp_path)).unread
    assert {name for (treatment, _text, name) in unread if treatment == "left_out" and name} == {
        "loop",
        "absent",
        "XLINE",
    }
    block.add_blockref("loop", (1, 0))
    monkeypatch.setattr(reader, "MAX_OBJECTS", 500)
    with pytest.raises(FileError, match="too large"):
        read_drawing(sheet.saved(tmp_path))


def test_a_block_that_the_library_passes_over_is_accounted_for(tmp_path):
    path = column_section().saved(tmp_path)
    path.write_bytes(path.read_bytes().replace(b"\nENDBLK", b"\nPOINT", 1))
    assert read_drawing(path).unread["left_out", "Damaged objects", ""] > 0


def test_the_command_asks_for_units_and_saves_what_it_read(tmp_path, capsys):
    plan, saved = str(formwork_plan("mm").saved(tmp_path)), tmp_path / "a.kesit"
    assert main(["run", plan]) == 2
    assert "--drawing-units" in capsys.readouterr().err
    assert main(["run", plan, "--drawing-units", "cm", "--save", str(saved)]) == 0
    assert "Columns: 9, walls: 0, beams: 12, slabs: 4." in capsys.readouterr().out
    assert len(load(saved).buildings["B1"].plans["Typical"].beams) == 12
    assert main(["run", str(column_section().saved(tmp_path)), "--save", str(saved)]) == 0
    assert load(saved).sections["S1"].shape.h == 600


def _spoilt(lines, chance):
    lines, start = list(lines), lines.index("ENTITIES") if chance.random() < 0.8 else 0
    end = lines.index("ENDSEC", start) if start else len(lines) - 4
    for _change in range(chance.choice((1, 2, 6))):
        at = chance.randrange(start, end - 12) | 1
        if chance.random() < 0.15:
            del lines[at : at + chance.choice((1, 2, 2))]
        else:
            numbers = ("0", "-1", "1e-300", "1e9", "1e300", "nan", "inf", f"{chance.uniform(-99, 999):.1f}", "15")
            lines[at] = chance.choice((*numbers, "", "ARC", "INSERT", "\x07", lines[at - 2]))
    return "\n".join(lines)


def test_spoilt_drawings_are_read_or_refused(tmp_path):
    """KESIT_FUZZ sets the number of them."""
    plan, path, read = formwork_plan(), tmp_path / "spoilt.dxf", 0
    plan.outline("PERDE", [(0, 0, 0), (300, 0, 0.2), (300, 25, 0), (0, 25, 0)])
    plan.space.add_arc((0, 0), 400, 0, 90, dxfattribs={"layer": "KİRİŞ"})
    plan.box("BOŞLUK", 700, 600, 100, 100)
    plan.document.blocks.new("C").add_circle((0, 0), 20)
    plan.space.add_blockref("C", (250, 400), dxfattribs={"layer": "KOLON", "xscale": 2, "rotation": 10})
    samples = [each.saved(tmp_path).read_text(encoding="utf-8").split("\n") for each in (plan, column_section())]
    for seed in range(int(os.environ.get("KESIT_FUZZ", "30"))):
        path.write_text(_spoilt(samples[seed % 2], random.Random(seed)), encoding="utf-8")
        with suppress(KesitError):
            drawing = read_drawing(path)
            read += 1
            units = section_units(drawing) if is_section(drawing) else plan_units(drawing)
            with suppress(KesitError):
                section_from(drawing, units.likely, section_roles(drawing), concrete="C30", steel="B420C")
            building_problems(placed(path).project, "B")
    assert read >= 8
