"""Cantilever walls under a triangular earthquake load, for the wall calculator."""

from kesit import Project

MATERIALS = {"C30": {"type": "concrete", "fck": 30}, "B420C": {"type": "steel", "fyk": 420}}
DECLARED = {"forces_declared": True, "detailing_declared": True}


def cantilever(storeys=8, *, V=700.0, Vx=0.0, T=0.0, N=2400.0, wall="P1", changes=None, **row):
    """Rows of storeys and of forces. `changes` are by storey number; the heights are 3 m."""
    rows, forces = [], []
    shears = [sum(range(n, storeys + 1)) / sum(range(1, storeys + 1)) for n in range(1, storeys + 1)]
    for n, share in enumerate(shears, 1):
        own = {"storey": str(n), "wall": wall}
        sizes = {} if "section" in row else {"bw": 300, "lw": 3000}
        rows.append({**own, "height": 3, "beams": 0, **sizes, **row, **(changes or {}).get(n, {})})
        forces.append({**own, "case": "G", "N": N * (storeys - n + 1) / storeys})
        for station, arm in (("bottom", 3 * sum(shears[n - 1 :])), ("top", 3 * sum(shears[n:]))):
            forces.append({**own, "case": "Ey", "station": station, "Mx": V * arm, "Vy": V * share, "T": T * share})
            if Vx:
                forces.append({**own, "case": "Ex", "station": station, "My": Vx * arm, "Vx": Vx * share})
    return {"storeys": rows, "forces": forces}


def together(*walls):
    return {key: [row for wall in walls for row in wall[key]] for key in ("storeys", "forces")}


def project(tables, shape=None, section=None, **settings):
    """The calculation is W; a shape becomes the section S."""
    design = {"type": "wall_design", "concrete": "C30", "steel": "B420C", "overstrength": 2.5, "SDS": 1.0}
    sections = {"S": {"shape": shape, "concrete": "C30", "steel": "B420C", **(section or {})}} if shape else {}
    return Project(materials=MATERIALS, sections=sections, calculations={"W": design | DECLARED | tables | settings})


def design(tables, shape=None, section=None, **settings):
    return project(tables, shape, section, **settings).run("W")


def check(member, key):
    return next(each for each in member.checks if each.key == key)


def failing(member):
    return {each.key for each in member.failing}
