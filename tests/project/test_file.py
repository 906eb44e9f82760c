import errno
import json
import os
from pathlib import Path

import pytest

import kesit
from kesit.project import edits
from kesit.project.file import MAX_BYTES
from kesit_resources import example_files
from support.cases import FOLDER
from support.projects import project, section

SAMPLE = project(section(), kesit.Capacity(section="S", loads=[kesit.Load(N=1000, Mx=150)])).replace(title="Şişli ığ")


def sample_data(tmp_path):
    kesit.save(SAMPLE, tmp_path / "sample.kesit")
    return json.loads((tmp_path / "sample.kesit").read_bytes())


def refusal(tmp_path, content):
    path = tmp_path / "bad.kesit"
    path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
    with pytest.raises(kesit.FileError) as caught:
        kesit.load(path)
    return str(caught.value)


@pytest.mark.parametrize("path", [*example_files(), *sorted(FOLDER.glob("*.kesit"))], ids=lambda path: path.stem)
def test_save_and_load_lose_nothing(path, tmp_path):
    original, copy = kesit.load(path), tmp_path / "Çalışma ğüşİ.kesit"
    kesit.save(original, copy)
    assert kesit.load(copy) == original
    assert list(kesit.load(copy).calculations) == list(original.calculations)


def holds(found, saved):
    if isinstance(saved, dict):
        return all(key in found and holds(found[key], value) for key, value in saved.items())
    if isinstance(saved, list):
        return len(found) == len(saved) and all(map(holds, found, saved))
    return found == saved


@pytest.mark.parametrize(
    "path", sorted((Path(__file__).parent / "formats").glob("*.kesit")), ids=lambda path: path.stem
)
def test_a_file_of_each_released_format_opens_whole(path):
    assert holds(kesit.load(path).model_dump(mode="json"), json.loads(path.read_bytes()))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_byte_order_mark_or_utf16_is_read(encoding, tmp_path):
    (tmp_path / "a.kesit").write_bytes(json.dumps(sample_data(tmp_path), ensure_ascii=False).encode(encoding))
    assert kesit.load(tmp_path / "a.kesit") == SAMPLE


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "it is empty"),
        (b'{"format": 1, "title": "cut', "cut short"),
        (b"PK\x03\x04\xff\xfe\x80", "not a Kesit project"),
        (b"[1, 2]", "not a Kesit project"),
        (b'{"name": "package"}', "not a Kesit project"),
        ('{"title": "Şişli"}'.encode("cp1254"), "not UTF-8"),
        (b'{"title": "a" "b"}', "line 1, column 15"),
        (b'{"title": "a", "title": "b"}', "appears twice"),
        (b'{"format": 2, "novelty": 1}', "newer Kesit"),
        (b'{"format": true}', "format: must be a whole number"),
        (b'{"title": "\\ud800"}', "title"),
        (b'{"materials": {"C": {"type": "concrete", "fck": NaN}}}', "materials.C.fck: must be a finite number"),
        (b'{"materials": {"C": {"type": "wood"}}}', "“wood” is unknown"),
        pytest.param(b'{"title": ' + b"[" * 200_000 + b"]" * 200_000 + b"}", "nested too deeply", id="deep"),
        pytest.param(b'{"format": ' + b"9" * 10_000 + b"}", "too long", id="long"),
    ],
)
def test_a_bad_file_says_why(content, cause, tmp_path):
    assert cause in refusal(tmp_path, content)


def test_whole_numbers_may_have_a_point(tmp_path):
    (tmp_path / "a.kesit").write_text(json.dumps(json.loads(json.dumps(sample_data(tmp_path)), parse_int=float)))
    assert kesit.load(tmp_path / "a.kesit") == SAMPLE


def test_an_unknown_key_is_named(tmp_path):
    data = sample_data(tmp_path)
    data["sections"]["S"]["bars"][0]["diametre"] = data["sections"]["S"]["bars"][0].pop("diameter")
    assert "sections.S.bars[0].diametre: is not a key" in refusal(tmp_path, data)


def test_limits(tmp_path):
    with (tmp_path / "large.kesit").open("wb") as stream:
        stream.truncate(MAX_BYTES + 1)
    with pytest.raises(kesit.FileError, match="200 MB"):
        kesit.load(tmp_path / "large.kesit")
    data = sample_data(tmp_path)
    data["sections"]["S"]["bars"] = [{"type": "ring", "count": 3000, "diameter": 1, "to_centre": 9}] * 2
    assert "at most 5000 bars" in refusal(tmp_path, data)
    data["sections"]["S"]["shape"] = {"type": "polygon", "outline": [[n, n * n] for n in range(1001)]}
    assert "outline: may have at most 1000" in refusal(tmp_path, data)


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        ("replace", PermissionError(errno.EACCES, "in use"), "open in another program, such as Excel"),
        ("fsync", OSError(errno.ENOSPC, "full"), "the disk is full"),
        ("fsync", OSError(errno.EROFS, "read-only"), "the folder is read-only"),
    ],
)
def test_a_failed_save_leaves_the_old_file_and_no_litter(call, error, cause, tmp_path, monkeypatch):
    def fail(*_arguments):
        raise error

    path = tmp_path / "a.kesit"
    path.write_text("old")
    monkeypatch.setattr(os, call, fail)
    with pytest.raises(kesit.FileError, match=cause):
        kesit.save(SAMPLE, path)
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("a.kesit", "old")]


@pytest.mark.parametrize("path", example_files(), ids=lambda path: path.stem)
def test_references_follow_every_rename(path):
    original = renamed = kesit.load(path)
    items = [
        (kind, name) for kind in ("materials", "sections", "frames", "calculations") for name in getattr(original, kind)
    ]
    for kind, name in items:
        renamed = edits.rename(renamed, kind, name, f"{name}′")
    assert not any(edits.users_of(renamed, edits.Item(*item)) for item in items)
    for kind, name in items:
        renamed = edits.rename(renamed, kind, f"{name}′", name)
    assert renamed == original


def test_deleting_and_duplicating():
    with pytest.raises(kesit.InputError, match="“C” is used by S"):
        edits.remove(SAMPLE, "materials", "C")
    doubled, name = edits.duplicate(SAMPLE, "sections", "S")
    assert [each.section for each in doubled.calculations.values()] == ["S", name]
    assert edits.remove(doubled, "sections", name) == SAMPLE
