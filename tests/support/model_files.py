"""One small building in the text formats of ETABS and SAP2000, in any units.

It has two storeys of 3 m and bays of 5 + 4 m by 6 m. Its columns are 300 x 500 with their depth along X, its beams
250 x 500 and its slabs 150 thick, all of C30 at 25 kN/m³. The slabs carry 2 kN/m² dead and 3 kN/m² live, and the beams
on y = 0 carry 4 kN/m of infill.
"""

import random
import re
from itertools import product

XS, YS, HEIGHT, E = (0, 5, 9), (0, 6), 3, 32e6
POINTS = {f"{n}": place for n, place in enumerate(product(XS, YS), 1)}
BEAMS = {"B1": "13", "B2": "35", "B3": "24", "B4": "46", "B5": "12", "B6": "34", "B7": "56"}
SLABS = {"F1": "1342", "F2": "3564"}
UNITS = {"KN": 1.0, "N": 1e-3, "TONF": 9.80665, "TON": 9.80665, "KGF": 9.80665e-3, "KIP": 4.4482216152605}
LENGTHS = {"M": 1.0, "CM": 0.01, "MM": 1e-3, "IN": 0.0254}


def in_units(text, force, length):
    """<2.5 1 -2> is 2.5 kN/m², and becomes that value in the other units."""

    def converted(found):
        value, of_force, of_length = map(float, found.groups())
        return f"{value / UNITS[force] ** of_force / LENGTHS[length] ** of_length:.12G}"

    return re.sub(r"<(\S+) (\d) (-?\d)>", converted, text)


_NEW = """
  MATERIAL  "C30"    TYPE "Concrete"    WEIGHTPERVOLUME <25 1 -3>
  MATERIAL  "C30"    SYMTYPE "Isotropic"  E <32e6 1 -2>  U 0.2  A 1E-05
  MATERIAL  "C30"    FC <30e3 1 -2>
  MATERIAL  "B420C"    TYPE "Rebar"    WEIGHTPERVOLUME <77 1 -3>
  MATERIAL  "B420C"    SYMTYPE "Uniaxial"  E <2e8 1 -2>  FY <420e3 1 -2>
  MATERIAL  "S275"    TYPE "Steel"  WEIGHTPERVOLUME <77 1 -3>  E <21e7 1 -2>  U 0.3
  FRAMESECTION  "Kolon"  MATERIAL "C30"  SHAPE "Concrete Rectangular"  D <0.5 0 1> B <0.3 0 1>
  FRAMESECTION  "Kiriş"  MATERIAL "C30"  SHAPE "Concrete Rectangular"  D <0.5 0 1> B <0.25 0 1>
  CONCRETESECTION  "Kolon"  LONGBARMATERIAL "B420C"  CONFINEBARMATERIAL "B420C"  TYPE "Column"  PATTERN "R-3-4"
  CONCRETESECTION  "Kolon"  DESIGNCHECK "CHECK"  COVER <0.025 0 1> LONGBARAREA <314e-6 0 2>
  CONCRETESECTION  "Kolon"  CONFINEBARAREA <78.5e-6 0 2> CONFINEBARSPACING <0.1 0 1> NUMCONFINEBARS3 4 NUMCONFINEBARS2 3
  CONCRETESECTION  "Kiriş"  LONGBARMATERIAL "B420C"  TYPE "Beam"  COVERTOP <0.04 0 1> ATI 0 ABI 0 ATJ 0 ABJ 0
  SHELLPROP  "D15"  PROPTYPE  "Slab"  MATERIAL "C30"  MODELINGTYPE "Membrane"  SLABTYPE "Slab"  SLABTHICKNESS <0.15 0 1>
  SHELLPROP  "P25"  PROPTYPE  "Wall"  MATERIAL "C30"  MODELINGTYPE "ShellThin"  WALLTHICKNESS <0.25 0 1>
  LOADPATTERN "Ölü"  TYPE  "Dead"  SELFWEIGHT  1
  LOADPATTERN "Kaplama"  TYPE  "Super Dead"  SELFWEIGHT  0
  LOADPATTERN "Hareketli"  TYPE  "Live"  SELFWEIGHT  0
  MASSSOURCE  "M"  INCLUDEELEMENTS "No"  INCLUDEADDEDMASS "Yes"  INCLUDELOADS "Yes"  ISDEFAULT "Yes"
  MASSSOURCELOAD  "M"  "Ölü"  1
  MASSSOURCELOAD  "M"  "Kaplama"  1
  MASSSOURCELOAD  "M"  "Hareketli"  0.3
  LOADCASE "G"  TYPE  "Linear Static"  INITCOND  "PRESET"
  LOADCASE "G"  LOADPAT  "Ölü"  SF  1
  LOADCASE "G"  LOADPAT  "Kaplama"  SF  1
  COMBO "Düşey"  TYPE "Linear Add"
  COMBO "Düşey"  LOADCASE "G"  SF 1.4
  COMBO "Düşey"  LOADCASE "Hareketli"  SF 1.6
"""
_OLD = """
  MATERIAL  "C30"  M <2.5493 1 -4>  W <25 1 -3>  TYPE "ISOTROPIC"  E <32e6 1 -2>  U 0.2
  MATERIAL  "C30"  DESIGNTYPE "CONCRETE"  FY <420e3 1 -2>  FC <30e3 1 -2>  FYS <420e3 1 -2>
  FRAMESECTION  "Kolon"  MATERIAL "C30"  SHAPE "Rectangular"  D <0.5 0 1>  B <0.3 0 1>
  FRAMESECTION  "Kiriş"  MATERIAL "C30"  SHAPE "Rectangular"  D <0.5 0 1>  B <0.25 0 1>
  CONCRETESECTION  "Kolon"  TYPE "COLUMN"  PATTERN "R-3-4"  COVER <0.045 0 1>  REBAR "20d"  DESIGNCHECK "CHECK"
  SHELLPROP  "D15"  MATERIAL "C30"  PROPTYPE "SLAB"  TYPE "MEMBRANE"  TM <0.15 0 1>  TB <0.15 0 1>
  SHELLPROP  "P25"  MATERIAL "C30"  PROPTYPE "WALL"  TYPE "SHELL"  TM <0.25 0 1>  TB <0.25 0 1>
  LOADCASE "Ölü"  TYPE  "DEAD"  SELFWEIGHT  1
  LOADCASE "Kaplama"  TYPE  "SUPERDEAD"  SELFWEIGHT  0
  LOADCASE "Hareketli"  TYPE  "LIVE"  SELFWEIGHT  0
  MASSOPTIONS  GRAVITY <9.80665 0 1>  SOURCE "LOADS"  LATERALONLY "YES"
  MASSOPTIONS  LOAD "Ölü"  FACTOR 1
  MASSOPTIONS  LOAD "Kaplama"  FACTOR 1
  MASSOPTIONS  LOAD "Hareketli"  FACTOR 0.3
  COMBO "G"  TYPE "ADD"
  COMBO "G"  LOAD "Ölü"  SF 1
  COMBO "G"  LOAD "Kaplama"  SF 1
  COMBO "Düşey"  TYPE "ADD"
  COMBO "Düşey"  COMBO "G"  SF 1.4
  COMBO "Düşey"  LOAD "Hareketli"  SF 1.6
"""


def e2k(more="", *, version="22.1.0", force="KN", length="M"):
    """`more` comes last, so its keys replace the others'."""
    old = version.startswith("9")
    program = "ETABS 2016" if version.startswith("16") else "ETABS"
    lines = [
        "$ PROGRAM INFORMATION",
        f'  PROGRAM  "{program}"  VERSION "{version}"',
        f'  UNITS  "{force}"  "{length}"' + ("" if old else '  "C"'),
        *(f'  STORY "K{n}"  HEIGHT <{HEIGHT} 0 1>' for n in (2, 1)),
        '  STORY "Temel"  ELEV <-1 0 1>',
        *(f'  GRID "G1"  LABEL "{name}"  DIR "X"  COORD <{x} 0 1>' for name, x in zip("ABC", XS, strict=True)),
        '  DIAPHRAGM "D1"    TYPE RIGID',
        _OLD if old else _NEW,
    ]
    for name, (x, y) in POINTS.items():
        lines += [f'  POINT "{name}"  <{x} 0 1> <{y} 0 1>', f'  LINE  "C{name}"  COLUMN  "{name}"  "{name}"  1']
        lines += [f'  POINTASSIGN  "{name}"  "Temel"  RESTRAINT "UX UY UZ RX RY RZ"']
    lines += [f'  LINE  "{name}"  BEAM  "{i}"  "{j}"  0' for name, (i, j) in BEAMS.items()]
    for name, corners in SLABS.items():
        lines += [f'  AREA "{name}"  FLOOR  4  ' + "  ".join(f'"{each}"' for each in corners) + "  0  0  0  0"]
    for storey in ("K1", "K2"):
        lines += [f'  LINEASSIGN  "C{name}"  "{storey}"  SECTION "Kolon"  ANG 0 MINNUMSTA 3' for name in POINTS]
        lines += [f'  LINEASSIGN  "{name}"  "{storey}"  SECTION "Kiriş"CARDINALPT 8' for name in BEAMS]
        for name in ("B1", "B2"):
            lines += [f'  LINELOAD  "{name}"  "{storey}"  TYPE "UNIFF"  DIR "GRAV"  LC "Kaplama"  FVAL <4 1 -1>']
        for name in SLABS:
            lines += [f'  AREAASSIGN  "{name}"  "{storey}"  SECTION "D15"  DIAPH "D1"']
            for case, q in (("Kaplama", 2), ("Hareketli", 3)):
                lines += [f'  AREALOAD  "{name}"  "{storey}"  TYPE "UNIFF"  DIR "GRAV"  LC "{case}"  FVAL <{q} 1 -2>']
    lines += [
        more,
        "$ LOG",
        "  STARTCOMMENTS",
        '  A stray " quote',
        "  ENDCOMMENTS",
        "  END",
        "$ END OF MODEL FILE",
        "",
    ]
    return in_units("\n".join(lines), force, length)


def sap_tables():
    """Joint 13 is point 3 on the first floor."""
    floors, material = (1, 2), "MATERIAL PROPERTIES "
    frames = {f"C{n}{p}": (f"{n - 1}{p}", f"{n}{p}", "Kolon") for n in floors for p in POINTS}
    frames |= {f"{name}_{n}": (f"{n}{i}", f"{n}{j}", "Kiriş") for n in floors for name, (i, j) in BEAMS.items()}
    areas = {f"{name}_{n}": [f"{n}{p}" for p in corners] for n in floors for name, corners in SLABS.items()}
    return {
        "AREA LOADS - UNIFORM TO FRAME": [
            f'Area={name}   LoadPat={case}   CoordSys=GLOBAL   Dir=Gravity   UnifLoad=<{q} 1 -2>   DistType="Two way"'
            for name in areas
            for case, q in (("Kaplama", 2), ("Hareketli", 3))
        ],
        "AREA SECTION ASSIGNMENTS": [f"Area={name}   Section=D15   MatProp=Default" for name in areas],
        "AREA SECTION PROPERTIES": [
            "Section=D15   Material=C30   Type=Membrane _\n        Thickness=<0.15 0 1>   WMod=1",
            "Section=P25   Material=C30   Type=Shell-Thin   Thickness=<0.25 0 1>",
        ],
        "COMBINATION DEFINITIONS": [
            'ComboName=Düşey   ComboType="Linear Add"   CaseName=Ölü   ScaleFactor=1.4',
            "ComboName=Düşey   CaseName=Kaplama   ScaleFactor=1.4",
            "ComboName=Düşey   CaseName=Hareketli   ScaleFactor=1.6",
        ],
        "CONNECTIVITY - AREA": [
            f"Area={name}   " + "   ".join(f"Joint{n}={joint}" for n, joint in enumerate(joints, 1))
            for name, joints in areas.items()
        ],
        "CONNECTIVITY - FRAME": [f"Frame={name}   JointI={i}   JointJ={j}" for name, (i, j, _) in frames.items()],
        "CONSTRAINT DEFINITIONS - DIAPHRAGM": ["Name=D   CoordSys=GLOBAL   Axis=Z   MultiLevel=Yes"],
        "DATABASE DOCUMENTATION": [],
        "FRAME LOADS - DISTRIBUTED": [
            f"Frame={name}_{n}   LoadPat=Kaplama   CoordSys=GLOBAL   Type=Force   Dir=Gravity   DistType=RelDist   "
            "RelDistA=0   RelDistB=1   FOverLA=<4 1 -1>   FOverLB=<4 1 -1>"
            for n in floors
            for name in ("B1", "B2")
        ],
        "FRAME SECTION ASSIGNMENTS": [f"Frame={name}   AnalSect={each[2]}" for name, each in frames.items()],
        "FRAME SECTION PROPERTIES 01 - GENERAL": [
            "SectionName=Kolon   Material=C30   Shape=Rectangular   t3=<0.5 0 1>   t2=<0.3 0 1>",
            "SectionName=Kiriş   Material=C30   Shape=Rectangular   t3=<0.5 0 1>   t2=<0.25 0 1>",
        ],
        "FRAME SECTION PROPERTIES 02 - CONCRETE COLUMN": [
            "SectionName=Kolon   RebarMatL=B420C   RebarMatC=B420C   ReinfConfig=Rectangular   Cover=<0.025 0 1> _\n"
            "   NumBars3Dir=3   NumBars2Dir=4   BarSizeL=20d   BarSizeC=10d   SpacingC=<0.1 0 1>   NumCBars2=3   "
            "NumCBars3=4   ReinfType=Check"
        ],
        "FRAME SECTION PROPERTIES 03 - CONCRETE BEAM": ["SectionName=Kiriş   RebarMatL=B420C   TopLeftArea=0"],
        "JOINT CONSTRAINT ASSIGNMENTS": [f"Joint={n}{p}   Constraint=D" for n in floors for p in POINTS],
        "JOINT COORDINATES": [
            f"Joint={n}{p}   CoordSys=GLOBAL   XorR=<{x} 0 1>   Y=<{y} 0 1>   Z=<{HEIGHT * n + 1e-5 * int(p)} 0 1>"
            for n in (0, *floors)
            for p, (x, y) in POINTS.items()
        ],
        "JOINT RESTRAINT ASSIGNMENTS": [f"Joint=0{p}   U1=Yes U2=Yes U3=Yes R1=Yes R2=Yes R3=Yes" for p in POINTS],
        "LOAD PATTERN DEFINITIONS": [
            "LoadPat=Ölü   DesignType=Dead   SelfWtMult=1",
            'LoadPat=Kaplama   DesignType="Super Dead"   SelfWtMult=0',
            "LoadPat=Hareketli   DesignType=Live   SelfWtMult=0",
        ],
        "MASS SOURCE": [
            "MassSource=M   Elements=No   Masses=Yes   Loads=Yes   IsDefault=Yes   LoadPat=Ölü   Multiplier=1",
            "MassSource=M   LoadPat=Kaplama   Multiplier=1",
            "MassSource=M   LoadPat=Hareketli   Multiplier=0.3",
        ],
        f"{material}01 - GENERAL": ["Material=C30   Type=Concrete", "Material=B420C   Type=Rebar"],
        f"{material}02 - BASIC MECHANICAL PROPERTIES": [
            "Material=C30   UnitWeight=<25 1 -3>   E1=<32e6 1 -2>   U12=0.2",
            "Material=B420C   UnitWeight=<77 1 -3>   E1=<2e8 1 -2>",
        ],
        f"{material}03B - CONCRETE DATA": ["Material=C30   Fc=<30e3 1 -2>"],
        f"{material}03E - REBAR DATA": ["Material=B420C   Fy=<420e3 1 -2>"],
        "REBAR SIZES": ["RebarID=20d   Area=<314e-6 0 2>", "RebarID=10d   Area=<78.5e-6 0 2>"],
    }


def s2k(more=None, *, tables=None, force="KN", length="M"):
    """`more` holds further rows by table."""
    tables = dict(tables or sap_tables())
    tables["PROGRAM CONTROL"] = [
        f'ProgramName=SAP2000   Version=24.0.0   CurrUnits="{force.title()}, {length.lower()}, C"'
    ]
    for name, rows in (more or {}).items():
        tables[name] = [*tables.get(name, ()), *rows]
    lines = ["File saved on a day", " "]
    for name in sorted(tables):
        lines += [f'TABLE:  "{name}"', *(f"   {row}" for row in tables[name]), " "]
    return in_units("\n".join([*lines, "END TABLE DATA", ""]), force, length)


def wall(name, first, last, storeys=("K1", "K2")):
    """The records of a wall 250 thick between two points."""
    panel = f'  AREA "{name}"  PANEL  4  "{first}"  "{last}"  "{last}"  "{first}"  1  1  0  0\n'
    return panel + "".join(f'  AREAASSIGN  "{name}"  "{storey}"  SECTION "P25"\n' for storey in storeys)


_ODD_VALUES = (
    "0",
    "-1",
    "1E-30",
    "1e29",
    "1E+999",
    "nan",
    "",
    '"',
    '""',
    "0,5",
    "7",
    "2",
    "0.004",
    "300",
    "-0.3",
    "x" * 600,
)


def mutated(text, seed):
    """With a few lines dropped, doubled, moved, cut or given odd values."""
    rng, lines = random.Random(seed), text.split("\n")
    for _change in range(rng.choice((1, 1, 2, 3, 8))):
        at, kind = rng.randrange(len(lines)), rng.random()
        words = re.split(r"(\s+|=)", lines[at])
        numbers = [n for n, word in enumerate(words) if re.fullmatch(r"[-\d.E+]+", word)]
        if kind < 0.15:
            del lines[at]
        elif kind < 0.25:
            lines.insert(rng.randrange(len(lines)), lines[at])
        elif kind < 0.3:
            lines[at] = lines[at][: rng.randrange(len(lines[at]) + 1)]
        else:
            others = re.split(r"\s+|=", rng.choice(lines))
            new = (
                rng.choice(_ODD_VALUES)
                if kind < 0.6
                else f"{rng.uniform(-3, 12):.3f}"
                if kind < 0.8
                else rng.choice(others)
            )
            words[rng.choice(numbers) if numbers and kind < 0.8 else rng.randrange(len(words))] = new
            lines[at] = "".join(words)
    return "\n".join(lines)
