"""Model files as Windows writes them, and those that are damaged."""

import os
import re

import pytest

from kesit.core.errors import FileError, InputError
from kesit.exchange.models import files
from kesit.exchange.models.importer import import_model, import_text
from kesit.project.outcomes import attempt_all
from support.model_files import e2k, mutated, s2k, wall

RICH = (
    wall("W1", "1", "3")
    + """ POINT "a" 7 0 1.5\n POINT "b" 7 6\n LINE "B8" BEAM "a" "b" 0\n LINEASSIGN "B8" "K1" SECTION "Çelik" ANG 20
 FRAMESECTION "Çelik" MATERIAL "S275" SHAPE "Steel I/Wide Flange" D 0.3 B 0.15 TF 0.01 TW 0.007
 AREA "W2" PANEL 4 "3" "5" "5" "a" 1 1 0 0\n AREAASSIGN "W2" "K2" SECTION "P25"
 LINEASSIGN "B3" "K1" RELEASE "M3I" RIGIDZONE 0.5 PROPMODI33 0.35\n POINTASSIGN "4" "K2" MASSUXUY 3 MASSRZ 20
 LOADPATTERN "E" TYPE "Seismic"\n SEISMIC "E" "User Coefficient" DIR "X+ECC" ECC 0.05 SHEARCOEFF 0.1 HEIGHTEXPONENT 1
 LINELOAD "B4" "K2" TYPE "TRAPF" DIR "GRAV" LC "Ölü" FSTART 1 FEND 2 RDSTART 0.1 RDEND 0.9
 AREALOAD "W1" "K1" TYPE "UNIFF" DIR "3" LC "E" FVAL 2\n POINTLOAD "b" "K2" TYPE "FORCE" LC "Ölü" FZ -3 MX 1"""
)


def with_commas(text):
    return re.sub(r'(?<=\d)\.(?=\d)(?![^"\n]*"\s*$)', ",", text)


@pytest.mark.parametrize(("suffix", "text"), [(".e2k", e2k()), (".$ET", e2k(version="9.7.4")), (".$2k", s2k())])
@pytest.mark.parametrize("encoding", ["cp1254", "utf-8-sig", "utf-16"])
def test_code_pages_decimal_commas_and_crlf(tmp_path, suffix, text, encoding):
    path = tmp_path / f"M{suffix}"
    path.write_bytes(with_commas(text).replace("\n", "\r\n").encode(encoding))
    found, plain = (each.as_building for each in (import_model(path), import_text(text, path.name)))
    assert found.sections == plain.sections
    assert found.buildings["M"].plans == plain.buildings["M"].plans
    assert "Kiriş" in found.sections


def test_another_code_page_only_changes_the_names(tmp_path):
    (path := tmp_path / "M.e2k").write_bytes(
        e2k().replace("Kiriş", "大梁").replace("Ölü", "靜").encode("cp950", "replace")
    )
    assert len(import_model(path).project.sections) == 2


def line_of(text, words):
    return next(number for number, line in enumerate(text.splitlines(), 1) if words in line)


@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        ('LINEASSIGN "B1" "K1" SECTION "K99"', "there is no section named “K99”"),
        ('LINEASSIGN "B99" "K1" SECTION "Kolon"', "there is no member named “B99”"),
        ('AREAASSIGN "F1" "K99" SECTION "D15"', "there is no storey named “K99”"),
        ('POINTLOAD "99" "K1" TYPE "FORCE" LC "Ölü" FZ 1', "there is no node named “99”"),
        ('LINELOAD "B1" "K1" TYPE "UNIFF" DIR "GRAV" LC "G99" FVAL 1', "there is no load case named “G99”"),
        ('FRAMESECTION "Kolon" MATERIAL "C99"', "there is no material named “C99”"),
        ('FRAMESECTION "Kolon" D 0.9.9', "“0.9.9” is not a number"),
        ('FRAMESECTION "Kolon" B -0.99', "B must be greater than zero"),
        ('COMBO "Düşey" LOADCOMBO "Düşey" SF 99', "the combination “Düşey” contains itself"),
        ('LINEASSIGN "B1" "K1" SECTION "K99', "a quote is not closed"),
        ('LINELOAD "B1" "K1" TYPE "POINTF" DIR "GRAV" LC "Ölü" FVAL 1 RDIST 99', "the load does not lie on its member"),
    ],
)
def test_a_fault_is_refused_by_its_line(fault, reason):
    text = e2k(fault)
    with pytest.raises(InputError, match=re.escape(f"line {line_of(text, fault)}: {reason}")):
        import_text(text, "M.e2k")


@pytest.mark.parametrize(
    ("table", "row", "reason"),
    [
        ("CONNECTIVITY - FRAME", "Frame=X JointI=11 JointJ=99", "there is no node named “99”"),
        ("FRAME SECTION ASSIGNMENTS", "Frame=C11 AnalSect=K99", "there is no section named “K99”"),
        ("JOINT LOADS - FORCE", "Joint=11 LoadPat=G99 F3=1", "there is no load case named “G99”"),
        ("JOINT COORDINATES", "Joint=99 XorR=1 Y=1", "Z is missing"),
    ],
)
def test_a_fault_in_a_table_is_refused_by_its_line(table, row, reason):
    text = s2k({table: [row]})
    with pytest.raises(InputError, match=re.escape(f"line {line_of(text, row)}: {reason}")):
        import_text(text, "M.s2k")


def test_what_nothing_uses_is_not_refused():
    assert import_text(e2k('FRAMESECTION "X" MATERIAL "None such" SHAPE "Odd"'), "M.e2k").as_building


@pytest.mark.parametrize("text", [e2k(), s2k()])
def test_a_truncated_file_is_refused_at_its_last_line(text):
    lines = [line for line in text.splitlines() if line.strip()][:60]
    with pytest.raises(InputError, match="line 60: the file ends here"):
        import_text("\n".join(lines), "M")


@pytest.mark.parametrize(
    ("name", "content", "told"),
    [
        ("M.EDB", b"\x00\x01", "File > Export > ETABS .e2k Text File"),
        ("M.sdb", b"\x00\x01", "File > Export > SAP2000 .s2k Text File"),
        ("M.e2k", bytes(range(256)), "not a text model"),
        ("M.e2k", b"", "it is empty"),
    ],
)
def test_what_is_no_text_model_gets_the_way_to_one(tmp_path, name, content, told):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(FileError, match=told):
        import_model(tmp_path / name)


def test_the_limits_are_met_before_anything_is_parsed(tmp_path):
    with (tmp_path / "M.e2k").open("wb") as stream:
        stream.truncate(files.MAX_BYTES + 1)
    with pytest.raises(FileError, match="200 MB"):
        import_model(tmp_path / "M.e2k")
    for text in (e2k('LINEASSIGN "?" "?" SECTION "?\n' * 50_000), s2k({"CONNECTIVITY - FRAME": ["JointI=?"] * 50_000})):
        with pytest.raises(InputError, match="50026 members, and the limit is 50000"):
            import_text(text, "M")


@pytest.mark.parametrize("text", [e2k(), e2k(RICH), e2k(version="9.7.4"), s2k()], ids=["e2k", "rich", "9", "s2k"])
def test_a_damaged_file_is_imported_or_refused(text):
    """KESIT_FUZZ sets the count of seeds, for a longer run."""
    refused = 0
    for seed in range(count := int(os.environ.get("KESIT_FUZZ", "25"))):
        try:
            imported = import_text(mutated(text, seed), "M")
        except InputError:
            refused += 1
        else:
            assert [outcome.to_json()["type"] for outcome in attempt_all(imported.project)] == ["modal_analysis"]
    assert 0 < refused < count
