"""Small projects for tests."""

import numpy as np

import kesit

MATERIALS = {"C": kesit.Concrete(fck=25), "S": kesit.Steel(fyk=420, fsu=550, eps_sh=0.008, eps_su=0.1)}
EIGHT_BARS = kesit.Perimeter(along_b=3, along_h=3, diameter=20, to_centre=50)
TIES = kesit.Ties(diameter=10, spacing=100, legs_along_b=3, legs_along_h=3)


def section(shape=None, bars=(EIGHT_BARS,), **more):
    return kesit.Section(shape=shape or kesit.Rectangle(b=400, h=400), concrete="C", steel="S", bars=bars, **more)


def project(section, calculation, **materials):
    return kesit.Project(materials=MATERIALS | materials, sections={"S": section}, calculations={"c": calculation})


def loads(rows):
    return [kesit.Load(N=float(N), Mx=float(Mx), My=float(My)) for N, Mx, My in rows]


def capacity(section, rows, **options):
    return project(section, kesit.Capacity(section="S", loads=loads(rows), **options)).run("c")


def required(section, rows, **options):
    return project(section, kesit.RequiredSteel(section="S", loads=loads(rows), **options)).run("c")


def curve(section, materials=None, **options):
    return project(section, kesit.MomentCurvature(section="S", **options), **(materials or {})).run("c")


def random_outline(random):
    """A star-shaped outline, and bars of two sizes inside it."""
    count = random.integers(5, 9)
    turns = 2 * np.pi * (np.arange(count) + random.uniform(-0.2, 0.2, count)) / count
    outline = random.uniform(250, 450, (count, 1)) * np.column_stack((np.cos(turns), np.sin(turns)))
    return outline, 0.7 * outline


def polygon_section(outline, bars):
    groups = [kesit.Points(diameter=size, at=at.tolist()) for size, at in ((26, bars[:2]), (18, bars[2:]))]
    return section(kesit.Polygon(outline=outline.tolist()), groups)


def turned(points, degrees):
    """Clockwise, as the bending angle runs."""
    angle = np.radians(degrees)
    return points @ np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
