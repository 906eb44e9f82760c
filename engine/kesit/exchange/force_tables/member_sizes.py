"""What the other tables of an ETABS or SAP2000 workbook say about its members."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.core.progress import Progress
from kesit.exchange.force_tables.cells import number_of
from kesit.exchange.force_tables.grids import Grid, check_value, text_of
from kesit.exchange.force_tables.headers import UNITS, is_no_unit, is_unit, plain, split_header

Shape = Literal["rectangle", "circle", "other", "unknown"]
_STEEL_NAMES = re.compile(
    r"(s|st|fe|fee|q)\d{2,3}([a-z]\w*)?|a(36|53|500|572|913|992)\w*|.*(steel|celik|alum|timber|ahsap).*"
)
_STEEL_SHAPES = re.compile("steel|flange|channel|angle|tube|pipe|joist|coldformed")
_SHAPE_TITLES = re.compile(r"framesectionpropertydefinitions(?!summary|.*reinforc)(.+)")


@dataclass(frozen=True)
class NamedMaterial:
    """`strength` is in MPa, if the workbook's material tables give it."""

    name: str = ""
    strength: float | None = None


@dataclass(frozen=True)
class MemberSize:
    """A circle has no `h`. Depth lies along local axis 2, which is Kesit's y."""

    section: str = ""
    shape: Shape = "unknown"
    b: float | None = None
    h: float | None = None
    in_mm: bool = True
    """False if the table of sections has no units, and the sizes are as it has them."""
    is_concrete: bool = True
    concrete: NamedMaterial = NamedMaterial()
    steel: NamedMaterial = NamedMaterial()


@dataclass(frozen=True)
class PierSize:
    """`bw` and `lw` are in mm, and the smaller of the two ends'; `z` of its bottom and its `height` are in m."""

    bw: float | None = None
    lw: float | None = None
    tapers: bool = False
    z: float | None = None
    height: float | None = None
    concrete: NamedMaterial = NamedMaterial()


@dataclass
class MemberSizes:
    by_label: dict[tuple[str, str], MemberSize] = field(default_factory=dict)
    """By storey and label."""
    by_unique_name: dict[str, MemberSize] = field(default_factory=dict)
    upright: dict[str, bool] = field(default_factory=dict)

    def of(self, storey: str, label: str, unique: str) -> MemberSize:
        return self.by_unique_name.get(unique) or self.by_label.get((storey, label), MemberSize())


def title_of(grid: Grid) -> str:
    """The `plain` title of a table that ETABS or SAP2000 wrote, or nothing."""
    first = grid.top[0][0] if grid.top and grid.top[0] else ""
    return plain(first[6:]) if first.upper().startswith("TABLE:") else ""


@dataclass(frozen=True)
class _Record:
    """A row, by `plain` header. Each method takes the headers that programs use for one thing."""

    grid: Grid
    number: int
    cells: Mapping[str, object]
    units: Mapping[str, str]

    def _header(self, names: Sequence[str]) -> str:
        return next((name for name in names if text_of(self.cells.get(name))), "")

    def _refusal(self, error: InputError) -> InputError:
        return InputError(f"{self.grid.name}, {_('Row {row}').format(row=self.number)}: {error.reason}")

    def text(self, *names: str) -> str:
        text = text_of(self.cells.get(self._header(names)))
        try:
            check_value(text)
        except InputError as error:
            raise self._refusal(error) from None
        return text

    def factor(self, kind: str, *names: str) -> float | None:
        """To Kesit's unit of this kind, if the table gives a unit."""
        return UNITS[kind].get(self.units.get(self._header(names), ""))

    def value(self, kind: str, *names: str) -> float | None:
        text = self.text(*names)
        if not re.search(r"\d", text):
            return None
        try:
            value = number_of(self.cells[self._header(names)], None)
        except InputError as error:
            raise self._refusal(error) from None
        return round(value * (self.factor(kind, *names) or 1), 6)


def _records(grids: Sequence[Grid], titles: str, progress: Progress) -> Iterator[_Record]:
    """Each row of the tables whose titles start with this pattern. The row of units may be missing."""
    for grid in grids:
        if not re.match(titles, title_of(grid)) or len(grid.top) < 3:
            continue
        headers, below = [split_header(cell) for cell in grid.top[1]], grid.top[2]
        names = [plain(header.name) for header in headers]
        # The first column holds a name, and so has no unit.
        has_units = not below or is_no_unit(below[0])
        units = {name: plain(header.unit) for name, header in zip(names, headers, strict=True)}
        if has_units:
            units |= {name: plain(unit) for name, unit in zip(names, below, strict=False) if is_unit(unit)}
        for number, row in grid.rows():
            progress(None)
            if number > 2 + has_units and any(row):
                yield _Record(grid, number, dict(zip(names, row, strict=False)), units)


@dataclass
class _Materials:
    types: dict[str, str] = field(default_factory=dict)
    strengths: dict[str, float] = field(default_factory=dict)

    def named(self, name: str) -> NamedMaterial:
        return NamedMaterial(name, self.strengths.get(name))

    def is_concrete(self, name: str, shape: str) -> bool:
        """By the material's type, else by its name; the shape is only the last resort."""
        if self.types.get(name, "other") != "other":
            return self.types[name] == "concrete"
        if re.match(r"(c|bs)\d|conc|beton", plain(name)):
            return True
        if _STEEL_NAMES.fullmatch(plain(name)):
            return False
        return "concrete" in shape or not _STEEL_SHAPES.search(shape)


def _materials(grids: Sequence[Grid], progress: Progress) -> _Materials:
    materials = _Materials()
    for record in _records(grids, "materialpropert", progress):
        name, title = record.text("material", "name"), title_of(record.grid)
        if kind := plain(record.text("type")) or ("concrete" if "concrete" in title else ""):
            materials.types.setdefault(name, kind)
        header = "fc" if "concrete" in title else "fy" if "rebar" in title else ""
        if record.factor("MPa", header) and (strength := record.value("MPa", header)):
            materials.strengths[name] = strength
    return materials


def _shape_of(word: str) -> Shape:
    if re.fullmatch("(concrete)?(rectangular|rectangle)", word):
        return "rectangle"
    if re.fullmatch("(concrete)?(circle|circular)", word):
        return "circle"
    return "other" if word else "unknown"


def _size(assignment: _Record, definitions: Mapping[str, list[_Record]], materials: _Materials) -> MemberSize:
    """A section may be spread over several tables: a summary, its sizes, and its reinforcement."""
    section = assignment.text("sectionproperty", "analysissection", "analsect")
    records = definitions.get(section, [])

    def first(*names: str) -> str:
        return next(filter(None, (record.text(*names) for record in records)), "")

    titled = (found[1] for record in records if (found := _SHAPE_TITLES.match(title_of(record.grid))))
    word = plain(first("shape") or assignment.text("shape", "sectiontype") or next(titled, ""))
    shape, overwrite = _shape_of(word), assignment.text("matprop")
    material = first("material") if plain(overwrite) in ("", "default") else overwrite
    b = h = None
    depths = ("depth", "t3", "diameter")
    sized = next((record for record in records if record.value("mm", *depths)), None)
    if sized and shape == "circle":
        b = sized.value("mm", *depths)
    elif sized and shape == "rectangle":
        b, h = sized.value("mm", "width", "t2"), sized.value("mm", *depths)
    return MemberSize(
        section=section,
        shape=shape,
        b=b,
        h=h,
        in_mm=sized is None or sized.factor("mm", *depths) is not None,
        is_concrete=materials.is_concrete(material, word),
        concrete=materials.named(material),
        steel=materials.named(first("longitudinalbarmaterial", "longitudinalrebarmaterial", "rebarmatl")),
    )


def _upright(grids: Sequence[Grid], progress: Progress) -> dict[str, bool]:
    axes = (("globalx", "xorr"), ("globaly", "y"), ("globalz", "z"))
    joints = {
        record.text("joint"): [record.value("mm", *names) or 0.0 for names in axes]
        for record in _records(grids, "jointcoordinates", progress)
    }
    upright = {}
    for record in _records(grids, "connectivityframe", progress):
        start, end = joints.get(record.text("jointi")), joints.get(record.text("jointj"))
        if start and end:
            upright[record.text("frame")] = abs(end[2] - start[2]) > math.dist(start[:2], end[:2])
    return upright


def member_sizes(grids: Sequence[Grid], progress: Progress) -> MemberSizes:
    materials, definitions = _materials(grids, progress), defaultdict(list)
    for record in _records(grids, "framesectionpropert|framesections", progress):
        definitions[record.text("name", "sectionname")].append(record)
    sizes = MemberSizes(upright=_upright(grids, progress))
    # The summary comes first, so that the fuller table of sections replaces it.
    for titles in ("frameassignmentssummary", "frameassignmentssection|framesectionassignments"):
        for record in _records(grids, titles, progress):
            size = _size(record, definitions, materials)
            sizes.by_label[record.text("story"), record.text("label", "frame")] = size
            if unique := record.text("uniquename"):
                sizes.by_unique_name[unique] = size
    return sizes


def pier_sizes(grids: Sequence[Grid], progress: Progress) -> dict[tuple[str, str], PierSize]:
    """By storey and pier."""
    materials, found = _materials(grids, progress), {}
    for record in _records(grids, "piersectionpropert", progress):
        if record.factor("mm", "widthbottom", "widthbot") is None:
            raise InputError(_("“{name}” gives no unit for the piers' widths").format(name=record.grid.name))
        lw = record.value("mm", "widthbottom", "widthbot"), record.value("mm", "widthtop")
        bw = record.value("mm", "thicknessbottom", "thickbot"), record.value("mm", "thicknesstop", "thicktop")
        bottom, top = record.value("m", "cgbottomz", "cgbotz"), record.value("m", "cgtopz")
        found[record.text("story"), record.text("pier")] = PierSize(
            bw=min(filter(None, bw), default=None),
            lw=min(filter(None, lw), default=None),
            tapers=bw[0] != bw[1] or lw[0] != lw[1],
            z=bottom,
            height=None if bottom is None or top is None else round(top - bottom, 4),
            concrete=materials.named(record.text("material")),
        )
    return found
