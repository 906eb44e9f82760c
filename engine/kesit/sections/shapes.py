"""The concrete outlines. Every shape but the polygon has its bounding box centred on the origin."""

from collections.abc import Sequence
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from kesit.core.errors import InputError
from kesit.core.formula import Num
from kesit.core.i18n import N_, _
from kesit.core.schema import About, Input, Point, Positive

MAX_VERTICES = 1000
Vertices = Sequence[tuple[Num, Num]]
Loop = Annotated[tuple[Point, ...], Field(min_length=3, max_length=MAX_VERTICES)]

_Width = Annotated[Positive, About(N_("Width"), "b", "mm", N_("Overall size along x."))]
_Height = Annotated[Positive, About(N_("Height"), "h", "mm", N_("Overall size along y."))]
_Web = Annotated[Positive, About(N_("Web thickness"), "tw", "mm", N_("Thickness of the parts that run along y."))]
_Flange = Annotated[Positive, About(N_("Flange thickness"), "tf", "mm", N_("Thickness of the parts that run along x."))]


def box_vertices(left: Num, bottom: Num, right: Num, top: Num) -> Vertices:
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def _mirrored(right_half: Vertices) -> Vertices:
    return [*right_half, *((-x, y) for x, y in reversed(right_half))]


def check_vertex_count(loops: Sequence[Vertices], field: str) -> None:
    if sum(map(len, loops)) > MAX_VERTICES:
        raise InputError(_("there may be at most {limit} vertices in all").format(limit=MAX_VERTICES), field)


class _Outline(Input):
    type: str

    def loops(self) -> list[Vertices]:
        """The outline, then each hole."""
        raise NotImplementedError

    def check(self) -> None:
        """Raise if the sizes do not fit together."""


def _less_than(field: str, size: float, room: float, room_name: str) -> None:
    if size >= room:
        raise InputError(_("must be less than {lt}").format(lt=room_name), field)


class Rectangle(_Outline):
    type: Literal["rectangle"] = "rectangle"
    b: _Width
    h: _Height

    def loops(self) -> list[Vertices]:
        return [box_vertices(-self.b / 2, -self.h / 2, self.b / 2, self.h / 2)]


class Circle(Input):
    type: Literal["circle"] = "circle"
    diameter: Annotated[Positive, About(N_("Diameter"), "D", "mm", N_("Outside diameter of the concrete."))]


class _Flanged(_Outline):
    b: _Width
    h: _Height
    web: _Web
    flange: _Flange

    def _check_room(self, webs: int, flanges: int) -> None:
        _less_than("web", self.web, self.b / webs, "b/2" if webs == 2 else "b")
        _less_than("flange", self.flange, self.h / flanges, "h/2" if flanges == 2 else "h")

    def check(self) -> None:
        self._check_room(webs=1, flanges=1)


class LShape(_Flanged):
    """The web on the left, the flange at the bottom."""

    type: Literal["L"] = "L"

    def loops(self) -> list[Vertices]:
        x, y = self.b / 2, self.h / 2
        inner_x, inner_y = self.web - x, self.flange - y
        return [[(-x, -y), (x, -y), (x, inner_y), (inner_x, inner_y), (inner_x, y), (-x, y)]]


class TShape(_Flanged):
    """The flange on top."""

    type: Literal["T"] = "T"

    def loops(self) -> list[Vertices]:
        x, y, web = self.b / 2, self.h / 2, self.web / 2
        return [_mirrored([(web, -y), (web, y - self.flange), (x, y - self.flange), (x, y)])]


def _dumbbell(x: Num, y: Num, web: Num, inner: Num) -> Vertices:
    return _mirrored([(x, -y), (x, -inner), (web, -inner), (web, inner), (x, inner), (x, y)])


class IShape(_Flanged):
    type: Literal["I"] = "I"

    def check(self) -> None:
        self._check_room(webs=1, flanges=2)

    def loops(self) -> list[Vertices]:
        return [_dumbbell(self.b / 2, self.h / 2, self.web / 2, self.h / 2 - self.flange)]


class UShape(_Flanged):
    """Open at the top."""

    type: Literal["U"] = "U"

    def check(self) -> None:
        self._check_room(webs=2, flanges=1)

    def loops(self) -> list[Vertices]:
        x, y = self.b / 2, self.h / 2
        return [_mirrored([(x, -y), (x, y), (x - self.web, y), (x - self.web, self.flange - y)])]


class Box(_Flanged):
    type: Literal["box"] = "box"

    def check(self) -> None:
        self._check_room(webs=2, flanges=2)

    def loops(self) -> list[Vertices]:
        x, y = self.b / 2, self.h / 2
        inner_x, inner_y = x - self.web, y - self.flange
        return [box_vertices(-x, -y, x, y), box_vertices(-inner_x, -inner_y, inner_x, inner_y)]


class Wall(_Outline):
    """A wall along y with an end zone at each end."""

    type: Literal["wall"] = "wall"
    b: Annotated[Positive, About(N_("Thickness"), "b", "mm", N_("Thickness of the wall's web, along x."))]
    h: Annotated[Positive, About(N_("Length"), "h", "mm", N_("Overall size along y."))]
    end_length: Annotated[
        Positive, About(N_("Boundary element length"), "lu", "mm", N_("Length of each boundary element, along y."))
    ]
    end_width: Annotated[
        Positive | None,
        About(N_("Boundary element width"), "bu", "mm", N_("Leave empty if the ends are as thick as the web.")),
    ] = None

    def check(self) -> None:
        _less_than("end_length", self.end_length, self.h / 2, "h/2")
        if self.end_width is not None and self.end_width < self.b:
            raise InputError(_("must be at least {ge}").format(ge="b"), "end_width")

    def loops(self) -> list[Vertices]:
        x, y = self.b / 2, self.h / 2
        if self.end_width is None:
            return [box_vertices(-x, -y, x, y)]
        return [_dumbbell(self.end_width / 2, y, x, y - self.end_length)]

    def end_zones(self, inset: float) -> list[tuple[float, float, float, float]]:
        """Left, bottom, right and top of each end zone, drawn in by `inset`."""
        x = (self.end_width or self.b) / 2 - inset
        outer, inner = self.h / 2 - inset, self.h / 2 - self.end_length + inset
        if x <= 0 or outer <= inner:
            raise InputError(_("leaves no room inside the concrete"), "to_centre")
        return [(-x, -outer, x, -inner), (-x, inner, x, outer)]


class Polygon(_Outline):
    """Any outline with any holes; the vertices may run either way round."""

    type: Literal["polygon"] = "polygon"
    outline: Loop
    holes: Annotated[tuple[Loop, ...], Field(max_length=MAX_VERTICES // 3)] = ()

    @model_validator(mode="after")
    def _within_limit(self) -> Self:
        check_vertex_count(self.loops(), "holes")
        return self

    def loops(self) -> list[Vertices]:
        return [self.outline, *self.holes]


Shape = Rectangle | Circle | LShape | TShape | IShape | UShape | Box | Wall | Polygon
SHAPE_LABELS: dict[type[Shape], str] = {
    Rectangle: N_("Rectangle"),
    Circle: N_("Circle"),
    LShape: N_("L shape"),
    TShape: N_("T shape"),
    IShape: N_("I shape"),
    UShape: N_("U shape"),
    Box: N_("Box"),
    Wall: N_("Wall with boundary elements"),
    Polygon: N_("Polygon"),
}


def bounds(shape: Shape) -> tuple[Num, Num, Num, Num]:
    """Left, bottom, right and top."""
    if isinstance(shape, Polygon):
        xs, ys = zip(*shape.outline, strict=True)
        return min(xs), min(ys), max(xs), max(ys)
    x, y = (size / 2 for size in overall_size(shape))
    return -x, -y, x, y


def overall_size(shape: Shape) -> tuple[Num, Num]:
    """Along x and along y."""
    if isinstance(shape, Polygon):
        left, bottom, right, top = bounds(shape)
        return right - left, top - bottom
    if isinstance(shape, Circle):
        return shape.diameter, shape.diameter
    wider = shape.end_width if isinstance(shape, Wall) else None
    return shape.b if wider is None else wider, shape.h
