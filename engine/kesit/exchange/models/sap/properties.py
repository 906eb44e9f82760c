"""The materials and sections of a SAP2000 model. Only those that are assigned are looked into."""

from dataclasses import replace

import shapely
from shapely import affinity

from kesit.core.i18n import N_, _
from kesit.exchange.models import shapes
from kesit.exchange.models.account import Account
from kesit.exchange.models.records import Record, Units, at_line, folded
from kesit.exchange.models.reinforcement import PLACEHOLDERS, ColumnCage, with_beam_bars, with_column_bars
from kesit.exchange.models.sap.text import Tables
from kesit.exchange.models.shared_terms import FACING, NO_MATERIAL, NO_SECTION, STAND_IN
from kesit.exchange.models.source import Constants, Factors, Material, Plate, Profile, along_wall
from kesit.sections.shapes import Shape

_G = 9.80665
_FACTORS = (
    ("AMOD",), ("A2MOD", "AS2MOD"), ("A3MOD", "AS3MOD"), ("JMOD",), ("I2MOD", "I22MOD"), ("I3MOD", "I33MOD"),
    ("MMOD", "MASSMOD"), ("WMOD", "WEIGHTMOD"),
)  # fmt: skip
_FRAME, _DESIGNER = "FRAME SECTION PROPERTIES ", "SECTION DESIGNER PROPERTIES "


def factors_of(record: Record) -> Factors:
    return Factors(*(record.size(*keys, default=1.0, or_zero=True) for keys in _FACTORS))


class Properties:
    def __init__(self, tables: Tables, units: Units, account: Account) -> None:
        self._tables, self._units, self._account = tables, units, account
        of_materials = [each for number in "123" for each in tables.starting(f"MATERIAL PROPERTIES 0{number}")]
        self._materials = tables.merged("MATERIAL", NO_MATERIAL, *of_materials)
        self._sections = tables.merged("SECTIONNAME", NO_SECTION, *tables.starting(f"{_FRAME}01"))
        self._columns = tables.merged("SECTIONNAME", NO_SECTION, *tables.starting(f"{_FRAME}02"))
        self._beams = tables.merged("SECTIONNAME", NO_SECTION, *tables.starting(f"{_FRAME}03"))
        self._plates = tables.merged("SECTION", NO_SECTION, "AREA SECTION PROPERTIES")
        self._bar_sizes = tables.merged("REBARID", N_("there is no bar size named “{name}”"), "REBAR SIZES")
        self._profiles: dict[tuple[str, str], Profile] = {}

    def _material(self, user: Record, key: str) -> Material:
        record, units = self._materials.named_by(user, key), self._units
        weight = record.size("UNITWEIGHT", default=0.0, or_zero=True) * units.force_per(3)
        mass = record.size("UNITMASS", default=0.0, or_zero=True) * units.force_per(4) * _G
        is_concrete = "CONCRETE" in (record.word("TYPE"), record.word("DESIGNTYPE"))
        return Material.stated(
            record.name,
            E=record.size("E1", "E") * units.MPa,
            poisson=record.number("U12", "U", default=0.3),
            weight=weight if record.has("UNITWEIGHT") else None,
            mass=mass if record.has("UNITMASS") else None,
            fc=record.size("FC", default=0.0, or_zero=True) * units.MPa * is_concrete,
            fy=record.size("FY", default=0.0, or_zero=True) * units.MPa,
        )

    def _material_of(self, assign: Record, section: Record) -> Material:
        overridden = assign.word("MATPROP") not in ("", "DEFAULT")
        return self._material(assign, "MATPROP") if overridden else self._material(section, "MATERIAL")

    def _designer_rows(self, table: str, section: Record) -> list[Record]:
        rows = self._tables.rows(*(each for each in self._tables.starting(_DESIGNER) if each.endswith(table)))
        return [row for row in rows if row.word("SECTIONNAME") == section.word("SECTIONNAME")]

    def _designed_shape(self, record: Record) -> Shape | None:
        """The section designer's polygons and rectangles, if they make up the area that the file states."""
        corners, mm = dict[str, list[tuple[float, float]]](), self._units.mm
        for row in self._designer_rows("SHAPE POLYGON", record):
            corners.setdefault(row.text("SHAPENAME"), []).append((row.number("X") * mm, row.number("Y") * mm))
        parts = [shapely.make_valid(shapely.Polygon(each)) for each in corners.values() if len(each) > 2]
        for row in self._designer_rows("SHAPE SOLID RECTANGLE", record):
            b, h, x, y = (row.number(key, default=0.0) * mm for key in ("WIDTH", "HEIGHT", "XCENTER", "YCENTER"))
            box = shapely.box(x - b / 2, y - h / 2, x + b / 2, y + h / 2)
            parts.append(shapely.make_valid(affinity.rotate(box, row.number("ROTATION", default=0.0))))
        outline = shapely.union_all(parts)
        if not parts or abs(outline.area / (record.size("AREA") * mm**2) - 1) > 0.02:
            return None
        angles = [row.number("AXISANGLE", default=90.0) for row in self._designer_rows("01 - GENERAL", record)]
        return shapes.polygon_shape(affinity.rotate(outline, 90 - angles[0]) if angles else outline)

    def _outline(self, record: Record, material: Material) -> Profile:
        name, line, kind, length = record.name, record.line, shapes.kind_of(record.text("SHAPE")), self._units.length
        sizes = [record.size(key, default=0.0, or_zero=True) * self._units.mm for key in ("T3", "T2", "TW", "TF")]
        if material.fc and record.word("SHAPE") == "SD SECTION" and (shape := self._designed_shape(record)):
            self._account.approximated(N_("Sections of the section designer have their outline, and no bars"), name)
            return shapes.drawn(name, line, material, shape)
        if kind and (material.fc or not record.has("I33")):
            if kind == "L" and material.fc:
                self._account.remark(FACING, name)
            shape = shapes.shape_of(kind, shapes.Sizes(*sizes))
            own = shapes.constants_of(shape)
            for key, value in (("AREA", own.A / length**2), ("I33", own.Ix / length**4), ("I22", own.Iy / length**4)):
                if abs(record.number(key, default=value) / value - 1) > 0.02:
                    text = N_(
                        "Sections whose outline in Kesit does not give the area or the inertia that the file states"
                    )
                    self._account.approximated(text, name)
                    break
            return shapes.drawn(name, line, material, shape)
        J, Ax, Ay = (record.size(key, default=0.0, or_zero=True) for key in ("TORSCONST", "AS3", "AS2"))
        A, Ix, Iy = record.size("AREA") * length**2, record.size("I33") * length**4, record.size("I22") * length**4
        if abs(record.number("I23", default=0.0)) * length**4 > 0.01 * (Ix * Iy) ** 0.5:
            self._account.left_out(N_("The product of inertia of general sections"), name)
        constants = Constants(A, Ix, Iy, J * length**4, Ax * length**2, Ay * length**2)
        return shapes.general(name, line, material, constants, sizes[1], sizes[0])

    def _reinforced(self, profile: Profile, key: str) -> Profile:
        cage, mm = self._columns.get(key) or self._beams.get(key), self._units.mm
        if cage is None:
            return profile
        steel, tie_steel = (
            self._material(cage, each) if cage.has(each) else None for each in ("REBARMATL", "REBARMATC")
        )
        profile = replace(profile, steel=steel, tie_steel=tie_steel)

        def size(key: str) -> float:
            return cage.size(key, default=0.0, or_zero=True)

        def bar(key: str) -> float:
            return self._bar_sizes.named_by(cage, key).size("AREA") * mm**2 if cage.has(key) else 0.0

        if key not in self._columns:
            areas = [size(f"{face}{end}AREA") * mm**2 for face in ("TOP", "BOT") for end in ("LEFT", "RGHT")]
            return with_beam_bars(profile, areas, (size("TOPCOVER") * mm, size("BOTCOVER") * mm), self._account)
        if cage.word("REINFTYPE") != "CHECK":
            self._account.not_needed(PLACEHOLDERS)
            return profile
        ring = cage.word("REINFCONFIG") == "CIRCULAR"
        bars = ColumnCage(
            counts=[size("NUMBARSCIRC")] if ring else [size("NUMBARS3DIR"), size("NUMBARS2DIR")],
            bar=bar("BARSIZEL"),
            corner_bar=0.0,
            cover=size("COVER") * mm,
            tie=bar("BARSIZEC"),
            spacing=size("SPACINGC") * mm,
            legs=(size("NUMCBARS3"), size("NUMCBARS2")),
            spiral=cage.word("LATREINF") == "SPIRAL",
        )
        return with_column_bars(profile, bars, self._account)

    def _stand_in(self, record: Record) -> Record:
        rows = self._tables.rows(*self._tables.starting(f"{_FRAME}04"), *self._tables.starting(f"{_FRAME}05"))
        own = [row for row in rows if row.word("LISTNAME", "SECTIONNAME") == record.word("SECTIONNAME")]
        if not own:
            raise at_line(record.line, _("“{name}” lists no section; give its members one").format(name=record.name))
        self._account.approximated(STAND_IN, record.name)
        return self._sections.named_by(own[len(own) // 2], "STARTSECT", "SECTIONNAME")

    def profile(self, assign: Record) -> Profile | None:
        key = assign.word("ANALSECT"), assign.word("MATPROP")
        if key[0] in ("", "NONE"):
            return None
        if key not in self._profiles:
            record = self._sections.named_by(assign, "ANALSECT")
            if record.word("SHAPE") in ("AUTO SELECT", "NONPRISMATIC"):
                record = self._stand_in(record)
            with shapes.on_line(record.line, record.name):
                profile = replace(self._outline(record, self._material_of(assign, record)), factors=factors_of(record))
            own_key = folded(record.text("SECTIONNAME"))
            self._profiles[key] = profile if profile.constants else self._reinforced(profile, own_key)
        return self._profiles[key]

    def plate(self, assign: Record) -> Plate | None:
        """`assign` holds the area's own modifiers too."""
        if assign.word("SECTION") in ("", "NONE"):
            return None
        record = self._plates.named_by(assign, "SECTION")
        material, thickness = self._material_of(assign, record), record.size("THICKNESS", or_zero=True)
        thickness *= self._units.length

        def factor(key: str, *own_keys: str) -> float:
            own = assign.size(f"{key}MOD", *own_keys, default=1.0, or_zero=True)
            return own * record.size(f"{key}MOD", default=1.0, or_zero=True)

        in_plane = not record.word("TYPE").startswith("PLATE")
        bending = max(factor("M11", "M11"), factor("M22", "M22")) * thickness**3
        lengthwise, upwards = along_wall(assign.number("ANGLE", default=0.0))
        return Plate(
            name=record.name,
            material=material,
            thickness=thickness,
            weight=thickness * material.weight * factor("W", "WEIGHTMOD", "WEIGHT"),
            mass=thickness * material.mass * factor("M", "MASSMOD", "MASS"),
            axial=factor(f"F{upwards}", f"F{upwards}") * in_plane,
            across=factor(f"F{lengthwise}", f"F{lengthwise}") * in_plane,
            bending=factor(f"M{upwards}", f"M{upwards}") * (record.word("TYPE") != "MEMBRANE"),
            shear=factor("F12", "F12") * in_plane,
            bends=record.word("TYPE") != "MEMBRANE" and bending > 1e-6,
        )
