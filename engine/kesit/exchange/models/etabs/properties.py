"""The materials and sections of an ETABS model. Only those that are assigned are looked into."""

import re
from dataclasses import replace

import shapely
from shapely import affinity

from kesit.core.i18n import N_, _
from kesit.exchange.models import shapes
from kesit.exchange.models.account import Account
from kesit.exchange.models.etabs.text import Lines
from kesit.exchange.models.records import Record, Units, at_line, folded, label
from kesit.exchange.models.reinforcement import PLACEHOLDERS, ColumnCage, with_beam_bars, with_column_bars
from kesit.exchange.models.shared_terms import FACING, NO_MATERIAL, NO_SECTION, STAND_IN
from kesit.exchange.models.source import Constants, Factors, Material, Plate, Profile, along_wall
from kesit.sections.shapes import Shape

_G = 9.80665
_SECTION_FACTORS = ("AMOD", "A2MOD", "A3MOD", "JMOD", "I2MOD", "I3MOD", "MMOD", "WMOD")
_HARMLESS_KEYS = re.compile(
    r"MATERIAL|SHAPE|D|B|T[FW]?|R|(FILLET)?RAD|[SRZ](22|33).*|OFFSET.*|NOTIONAL.*|.*RIGIDZONEAREA|NOTES|FILE|COLOR|GUID"
)
_AMERICAN_BARS = {
    2: 32.3, 3: 71.0, 4: 129.0, 5: 200.0, 6: 283.9, 7: 387.1, 8: 509.7, 9: 645.2, 10: 819.4, 11: 1006.4, 14: 1451.6,
    18: 2580.6,
}  # fmt: skip


class Properties:
    def __init__(self, lines: Lines, units: Units, account: Account) -> None:
        self._units, self._account = units, account
        self._materials, self._sections = (
            lines.merged("MATERIAL", NO_MATERIAL),
            lines.merged("FRAMESECTION", NO_SECTION),
        )
        self._cages, self._shells = lines.merged("CONCRETESECTION", NO_SECTION), lines.merged("SHELLPROP", NO_SECTION)
        self._bar_sizes = lines.merged("REBARDEFINITION", NO_SECTION)
        self._parts: dict[str, list[Record]] = {}
        """By section: the further lines that draw it, or that list the sections which it is made of."""
        for line in lines.of("SDSECTION", "NONPRISMATICSECTION", "AUTOSECTION", "AUTOSELECTSECTION"):
            (name, *others), record = line.parts(1)
            for number, other in enumerate(others):
                record.put(str(number), other, line.number)
            self._parts.setdefault(folded(name), []).append(record)
        self._profiles: dict[tuple[str, str], Profile] = {}

    def material(self, user: Record, *keys: str) -> Material:
        record, units = self._materials.named_by(user, *keys), self._units
        weight = record.size("WEIGHTPERVOLUME", "W", default=0.0, or_zero=True) * units.force_per(3)
        mass = record.size("M", "MASSPERVOLUME", default=0.0, or_zero=True) * units.force_per(4) * _G
        is_concrete = "CONCRETE" in (record.word("TYPE"), record.word("DESIGNTYPE"))
        return Material.stated(
            record.name,
            E=record.size("E", "E1") * units.MPa,
            poisson=record.number("U", "U12", default=0.3),
            weight=weight if record.has("WEIGHTPERVOLUME", "W") else None,
            mass=mass if record.has("M", "MASSPERVOLUME") else None,
            fc=record.size("FC", default=0.0, or_zero=True) * units.MPa * is_concrete,
            fy=record.size("FY", default=0.0, or_zero=True) * units.MPa,
        )

    def _steel(self, cage: Record, key: str, concrete: Material, own_key: str) -> Material | None:
        """Version 9 keeps the bars' strengths with the concrete."""
        if cage.has(key):
            return self.material(cage, key)
        record = next(each for each in self._materials.values() if each.name == concrete.name)
        fy = record.size(own_key, default=0.0, or_zero=True) * self._units.MPa
        return Material(f"S{fy:.0f}", 2e5, 0.3, 0.0, 0.0, fy=fy) if fy else None

    def _sizes(self, record: Record, kind: str) -> shapes.Sizes:
        h = record.size("D", "DIAMETER")
        b = h if kind in ("circle", "pipe") else record.size("B")
        web = 0.0 if kind in ("circle", "rectangle") else record.size("TW", "T")
        flange = 0.0 if kind in ("circle", "rectangle", "pipe") else record.size("TF")
        return shapes.Sizes(*(size * self._units.mm for size in (h, b, web, flange)))

    def _designed_shape(self, records: list[Record]) -> Shape | None:
        """That of the section designer, whose X is the member's axis 2 unless it is turned."""
        heads, corners, mm = dict[str, Record](), dict[str, list[tuple[float, float]]](), self._units.mm
        for record in records:
            if record.has("POLYCORNER"):
                corners.setdefault(record.text("SHAPE"), []).append((record.number("X") * mm, record.number("Y") * mm))
            else:
                heads.setdefault(record.text("SHAPE"), record).update(record)
        parts = {key: shapely.make_valid(shapely.Polygon(each)) for key, each in corners.items() if len(each) > 2}
        for key, head in heads.items():
            word, kind = head.word("SHAPETYPE"), shapes.kind_of(head.text("SHAPETYPE"))
            if not key or key in corners or "REBAR" in word or word.startswith("REF"):
                continue
            if not kind or not (kind in ("rectangle", "circle") or word.startswith("CONC")):
                return None
            x, y = (-1 if head.flag(each) else 1 for each in ("MIRROR2", "MIRROR3"))
            part = affinity.scale(shapes.outline_of(kind, self._sizes(head, kind)), x, y)
            part = affinity.rotate(part, head.number("ROT", "ROTN", default=0.0))
            parts[key] = affinity.translate(part, *(head.number(each, default=0.0) * mm for each in ("XC", "YC")))
        holes = [parts.pop(key) for key, head in heads.items() if key in parts and head.word("MATERIAL") == "OPENING"]
        outline = shapely.union_all(list(parts.values())).difference(shapely.union_all(holes))
        angle = heads[""].number("ANGLE", default=0.0) if "" in heads else 0.0
        return shapes.polygon_shape(affinity.rotate(outline, 90 - angle)) if outline.area else None

    def _stand_in(self, record: Record) -> Record:
        """The middle one of the sections that a tapered section or a list names."""
        named = [text for each in (record, *self._parts.get(folded(record.name), ())) for text in each.texts()]
        found = [each for text in named if (each := self._sections.get(folded(text))) and each is not record]
        if not found:
            raise at_line(record.line, _("“{name}” lists no section; give its members one").format(name=record.name))
        self._account.approximated(STAND_IN, record.name)
        return found[len(found) // 2]

    def _outline(self, record: Record, material: Material) -> Profile:
        name, line, word, length = record.name, record.line, record.text("SHAPE"), self._units.length
        if record.has("AREA") and record.has("I33"):
            inertias = [record.size(key) * length**4 for key in ("I33", "I22")]
            others = [record.size(*keys, default=0.0, or_zero=True) for keys in (("TORSION", "J"), ("AS3",), ("AS2",))]
            J, Ax, Ay = (value * length**power for value, power in zip(others, (4, 2, 2), strict=True))
            constants = Constants(record.size("AREA") * length**2, inertias[0], inertias[1], J, Ax, Ay)
            sizes = (record.size(key, default=0.0, or_zero=True) * self._units.mm for key in "BD")
            return shapes.general(name, line, material, constants, *sizes)
        if (kind := shapes.kind_of(word)) and record.has("D", "DIAMETER"):
            if kind == "L" and material.fc:
                self._account.remark(FACING, name)
            return shapes.drawn(name, line, material, shapes.shape_of(kind, self._sizes(record, kind)))
        if shape := self._designed_shape(self._parts.get(folded(name), [])):
            self._account.approximated(N_("Sections of the section designer have their outline, and no bars"), name)
            self._account.remark(FACING, name)
            return shapes.drawn(name, line, material, shape)
        if found := shapes.rolled(word):
            return shapes.general(name, line, material, found[0], found[1].b, found[1].h)
        if record.has("D") and record.has("B"):
            h, b = (record.size(key) * self._units.mm for key in "DB")
            box = shapes.Sizes(h, b, *(record.number(key, default=0.0) * self._units.mm for key in ("TW", "TF")))
            solid = material.fc or not (0 < 2 * box.web < b and 0 < 2 * box.flange < h)
            found = shapes.constants_of(shapes.shape_of("rectangle" if solid else "box", box)), box
        if found := found or shapes.guessed(word):
            text = N_("The file has no properties for these sections, so they are estimated. Enter the true ones")
            self._account.approximated(text, name)
            return shapes.general(name, line, material, found[0], found[1].b, found[1].h)
        text = _("the file has no properties for “{name}” ({shape}); make it a general section, and export again")
        raise at_line(line, text.format(name=name, shape=label(word)))

    def _tell_unread(self, record: Record) -> None:
        """Such as a tapered web, unequal flanges, a mirrored outline or a steel core."""
        unequal = [f"{key}B" for key in ("B", "TF", "TW") if record.text(f"{key}B") not in ("", record.text(key))]
        for key in (*unequal, *record.unread()):
            if not _HARMLESS_KEYS.fullmatch(key):
                self._account.left_out(
                    N_("Details of sections that Kesit does not read"), f"{record.name} {label(key)}"
                )

    def _bar_area(self, cage: Record, area_key: str, *size_keys: str) -> float:
        mm2 = self._units.mm**2
        if cage.has(area_key) or not cage.has(*size_keys):
            return cage.size(area_key, default=0.0, or_zero=True) * mm2
        if own := self._bar_sizes.get(size := cage.word(*size_keys)):
            return own.size("AREA") * mm2
        number = int(found[0]) if (found := re.search(r"\d{1,2}", size, re.ASCII)) else 0
        return _AMERICAN_BARS.get(number, 0.0) if size.startswith("#") else 0.7854 * number**2

    def _reinforced(self, profile: Profile, cage: Record) -> Profile:
        mm, concrete = self._units.mm, profile.material
        profile = replace(
            profile,
            steel=self._steel(cage, "LONGBARMATERIAL", concrete, "FY"),
            tie_steel=self._steel(cage, "CONFINEBARMATERIAL", concrete, "FYS"),
        )

        def size(key: str) -> float:
            return cage.size(key, default=0.0, or_zero=True)

        if cage.word("TYPE") == "BEAM":
            areas = [size(key) * mm**2 for key in ("ATI", "ATJ", "ABI", "ABJ")]
            return with_beam_bars(profile, areas, (size("COVERTOP") * mm, size("COVERBOTTOM") * mm), self._account)
        if cage.word("DESIGNCHECK") != "CHECK":
            self._account.not_needed(PLACEHOLDERS, count=cage.has("PATTERN"))
            return profile
        pattern = re.fullmatch(r"R-(\d{1,3})-(\d{1,3})|[CS]-(\d{1,3})", cage.word("PATTERN"), re.ASCII)
        bars = ColumnCage(
            counts=[float(each) for each in pattern.groups() if each] if pattern else [],
            bar=self._bar_area(cage, "LONGBARAREA", "REBAR", "LONGBARSIZE"),
            corner_bar=self._bar_area(cage, "CORNERBARAREA", "CORNERREBAR", "CORNERBARSIZE"),
            cover=size("COVER") * mm,
            tie=self._bar_area(cage, "CONFINEBARAREA", "CONFINEBARSIZE"),
            spacing=size("CONFINEBARSPACING") * mm,
            legs=(size("NUMCONFINEBARS3"), size("NUMCONFINEBARS2")),
            spiral=cage.word("TRANSREINF").startswith("SPIRAL"),
        )
        return with_column_bars(profile, bars, self._account)

    def profile(self, assign: Record) -> Profile | None:
        if assign.word("SECTION") in ("", "NONE"):
            return None
        other = assign.word("MATERIALOVERWRITE") not in ("", "NONE")
        key = assign.word("SECTION"), assign.word("MATERIALOVERWRITE") * other
        if key not in self._profiles:
            record = self._sections.named_by(assign, "SECTION")
            if re.search("AUTO|NONPRISMATIC", record.word("SHAPE")):
                record = self._stand_in(record)
            material = self.material(assign, "MATERIALOVERWRITE") if other else self.material(record, "MATERIAL")
            with shapes.on_line(record.line, record.name):
                profile = self._outline(record, material)
            factors = Factors(*(record.size(each, default=1.0, or_zero=True) for each in _SECTION_FACTORS))
            profile = replace(profile, factors=factors)
            self._tell_unread(record)
            if not profile.constants:
                profile = self._reinforced(profile, self._cages.get(folded(record.name)) or Record(record.line))
            self._profiles[key] = profile
        return self._profiles[key]

    def _thicknesses(self, record: Record) -> tuple[float, float]:
        """That of the plate or the topping, and the mean one with the ribs, in the file's unit."""

        def size(*keys: str) -> float:
            return record.size(*keys, default=0.0, or_zero=True)

        if record.word("PROPTYPE") == "DECK":
            top, kind = size("DECKSLABDEPTH", "SLABDEPTH"), record.word("DECKTYPE")
            width = size("RIBWIDTH") or (size("DECKRIBWIDTHTOP") + size("DECKRIBWIDTHBOTTOM")) / 2
            ribs = size("DECKRIBDEPTH", "RIBDEPTH") * width / (size("DECKRIBSPACING", "RIBSPACING") or 1.0)
            return (0.0, 0.0) if kind == "UNFILLED" else (top, top if kind.startswith("SOLID") else top + ribs)
        top = record.size("SLABTHICKNESS", "WALLTHICKNESS", "TM", "LAYERTHICK", or_zero=True)
        if record.has("LAYERTHICK"):
            self._account.approximated(N_("Layered slabs and walls have one layer's thickness and weight"), record.name)
        if record.word("SLABTYPE") not in ("RIBBED", "WAFFLE"):
            return top, top
        width, open_share = (size("SLABRIBWIDTHTOP") + size("SLABRIBWIDTHBOTTOM")) / 2, 1.0
        for key in (
            ("SLABRIBSPACING",) if record.word("SLABTYPE") == "RIBBED" else ("SLABRIBSPACING1", "SLABRIBSPACING2")
        ):
            open_share *= max(1 - width / record.size(key), 0.0)
        return top, top + max(record.size("OVERALLDEPTH") - top, 0.0) * (1 - open_share)

    def plate(self, assign: Record) -> tuple[Plate | None, float]:
        """With the angle from its local axis 1 to its ribs."""
        if assign.word("SECTION") in ("", "NONE"):
            return None, 0.0
        record, units = self._shells.named_by(assign, "SECTION"), self._units
        other = assign.word("MATERIALOVERWRITE") not in ("", "NONE")
        keys = "MATERIAL", "CONCMATERIAL", "DECKMATERIAL", "LAYERMATERIAL"
        is_deck = record.word("PROPTYPE") == "DECK"
        if is_deck and not record.has(*keys):
            material = Material(record.name, 2e5, 0.3, 0.0, 0.0)
        else:
            material = self.material(assign, "MATERIALOVERWRITE") if other else self.material(record, *keys)

        def factor(key: str) -> float:
            own = record.size(f"{key}MOD", default=1.0, or_zero=True)
            return own * assign.size(f"PROPMOD{key}", default=1.0, or_zero=True)

        top, mean = (each * units.length for each in self._thicknesses(record))
        sheeting = record.number("DECKUNITWEIGHT", "WEIGHT", default=0.0) * units.force_per(2) * is_deck
        is_membrane = is_deck or "MEMBRANE" in record.word("MODELINGTYPE", "TYPE")
        ribbed = record.word("SLABTYPE") == "RIBBED"
        lengthwise, upwards = along_wall(assign.number("ANG", default=0.0))
        plate = Plate(
            name=record.name,
            material=material,
            thickness=top,
            weight=(mean * material.weight + sheeting) * factor("W"),
            mass=(mean * material.mass + sheeting) * factor("M"),
            axial=factor(f"F{upwards}"),
            across=factor(f"F{lengthwise}"),
            bending=0.0 if is_membrane else factor(f"M{upwards}"),
            shear=factor("F12"),
            bends=not is_membrane and max(factor("M11"), factor("M22")) * mean**3 > 1e-6,
            one_way=is_deck or ribbed or record.flag("ONEWAYLOADDIST", "ONEWAY"),
            ribbed=ribbed or (is_deck and mean > top),
        )
        return plate, 90.0 if ribbed and record.text("SLABRIBPARALLELTOAXIS").endswith("2") else 0.0
