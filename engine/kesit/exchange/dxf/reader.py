"""The model space of a DXF file as figures and captions, seen from above, with its blocks laid out."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from kesit.core.errors import InputError
from kesit.core.files import reading
from kesit.core.formula import Array
from kesit.core.i18n import N_, _
from kesit.core.progress import cancellable
from kesit.exchange.dxf.drawing import Caption, Drawing, Figure
from kesit.exchange.dxf.files import document_of, faults, too_large
from kesit.frames.origin import Treatment

MAX_OBJECTS = 200_000
_MAX_POINTS = 2_000_000
_DEEPEST = 16  # Blocks within blocks
_FARTHEST = 1e11  # Map coordinates in mm stay under it.
_SAG = 5e-4  # Of a curve's size, between it and its chords
_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
_CURVES = {"LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "SOLID", "TRACE", "3DFACE"}
_ANNOTATIONS = {"DIMENSION", "ARC_DIMENSION", "LEADER", "MULTILEADER", "MLEADER", "ATTDEF", "VIEWPORT", "WIPEOUT"}


def _plain(text: str) -> str:
    from ezdxf.lldxf.encoding import decode_dxf_unicode

    return re.sub(r"[\s\x00-\x1f\ud800-\udfff\ufffe\uffff]+", " ", decode_dxf_unicode(text)).strip()[:100]


def _flat(vertices: Iterable[Any]) -> Array:
    points = np.array([(each.x, each.y) for each in vertices], dtype=float).reshape(-1, 2)
    if not len(points) or not (np.abs(points) < _FARTHEST).all():
        raise ValueError("no place")
    return points


def _pen_width(entity: Any) -> float:
    if entity.dxftype() == "LWPOLYLINE":
        return entity.dxf.const_width or min((min(pair) for pair in entity.get_points("se")), default=0.0)
    return entity.dxf.default_start_width if entity.dxftype() == "POLYLINE" else 0.0


def _curve(layer: str, path: Any, width: float) -> Figure:
    controls = _flat(path.control_vertices())
    size = float(np.ptp(controls, axis=0).max())
    # Far from the origin, rounding would keep the chords from ever coming near enough.
    sag = max(_SAG * size, 1e-12 * float(np.abs(controls).max()), 1e-12)
    points = _flat(path.flattening(sag, segments=4)) if path.has_curves else controls
    if math.dist(points[0], points[-1]) <= 1e-6 * size:
        points[-1] = points[0]
    figure = Figure(layer, points, path.has_curves, width)
    if figure.closed and path.has_curves:
        radii = np.hypot(*(points - points[:-1].mean(axis=0)).T), np.hypot(*(points - figure.centre).T)
        if even := [each for each in radii if np.ptp(each) < 0.005 * each.max()]:
            return Figure(layer, points, True, width, diameter=2 * float(even[0].min()) + width)
    return figure


class _Reader:
    def __init__(self, document: Any) -> None:
        self.figures: list[Figure] = []
        self.captions: list[Caption] = []
        self.unread: Counter[tuple[Treatment, str, str]] = Counter()
        self._objects = self._points = 0
        # An object may spell its layer in another case than the table does.
        self._layers = {str(each.dxf.name).lower(): _plain(str(each.dxf.name)) for each in document.layers}

    def _count(self, objects: int) -> None:
        self._objects += objects
        if self._objects > MAX_OBJECTS or self._points > _MAX_POINTS:
            raise too_large()

    def read(self, entities: Iterable[Any], matrix: Any, parent_layer: str = "0", depth: int = 0) -> None:
        for entity in cancellable(entities):
            self._count(1)
            try:
                self._take(entity, matrix, parent_layer, depth)
            except InputError:
                raise
            except faults():
                self.unread["left_out", N_("Damaged objects"), _plain(entity.dxftype())] += 1

    def _take(self, entity: Any, matrix: Any, parent_layer: str, depth: int) -> None:
        kind = entity.dxftype()
        is_mesh = kind == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline)
        if kind in _ANNOTATIONS:
            self.unread["not_needed", N_("Dimensions and leaders"), ""] += 1
        elif is_mesh or kind not in {*_CURVES, "LINE", "POINT", "HATCH", "INSERT", "MLINE", "TEXT", "MTEXT", "ATTRIB"}:
            self.unread["left_out", N_("Objects of kinds that Kesit does not read"), _plain(kind)] += 1
        elif entity.dxf.invisible:
            self.unread["not_needed", N_("Invisible objects"), ""] += 1
        else:
            # What a block has on the layer 0 takes the layer of the block's reference.
            own = entity.dxf.layer
            layer = parent_layer if own == "0" else self._layers.setdefault(own.lower(), _plain(own))
            if kind == "INSERT":
                self._block(entity, matrix, layer, depth)
            elif kind == "MLINE":
                self.read(entity.virtual_entities(), matrix, layer, depth)
            elif kind in ("TEXT", "MTEXT", "ATTRIB"):
                self._caption(entity, matrix, layer)
            else:
                figures = list(self._figures(entity, matrix, layer))
                self.figures += figures
                self._points += sum(len(figure.points) for figure in figures)

    def _block(self, reference: Any, matrix: Any, layer: str, depth: int) -> None:
        block = reference.block()
        if block is None or block.block.is_xref or depth >= _DEEPEST:
            text = N_("Blocks that are external, missing or nested too deeply")
            self.unread["left_out", text, _plain(reference.dxf.name)] += 1
            return
        self._count(max(reference.mcount - 1, 0))
        for each in reference.multi_insert() if reference.mcount > 1 else [reference]:
            self.read(block, each.matrix44() @ matrix, layer, depth + 1)
            self.read(each.attribs, matrix, layer, depth + 1)

    def _caption(self, entity: Any, matrix: Any, layer: str) -> None:
        from ezdxf.math import Vec3

        if entity.dxftype() == "MTEXT":
            at, towards = entity.dxf.insert, Vec3.from_deg_angle(entity.get_rotation())
        else:
            at, towards = map(
                entity.ocs().to_wcs, (entity.get_placement()[1], Vec3.from_deg_angle(entity.dxf.rotation))
            )
        x, y = _flat([matrix.transform(at)])[0].tolist()
        self.captions.append(
            Caption(layer, _plain(entity.plain_text()), (x, y), matrix.transform_direction(towards).angle)
        )

    def _figures(self, entity: Any, matrix: Any, layer: str) -> Iterator[Figure]:
        from ezdxf.path import from_hatch, make_path

        kind = entity.dxftype()
        if kind == "LINE":
            yield Figure(layer, _flat(matrix.transform_vertices([entity.dxf.start, entity.dxf.end])))
        elif kind == "POINT":
            yield Figure(layer, _flat([matrix.transform(entity.dxf.location)]))
        else:
            width = float(_pen_width(entity)) * matrix.ux.magnitude
            angles = (entity.dxf.start_angle, entity.dxf.end_angle) if kind == "ARC" else ()
            if not all(abs(each) < _FARTHEST for each in (width, *angles)):
                raise ValueError("no size")
            for path in from_hatch(entity) if kind == "HATCH" else [make_path(entity)]:
                for part in path.transform(matrix).sub_paths() if path.has_sub_paths else [path.transform(matrix)]:
                    yield _curve(layer, part, width)


def read_drawing(path: Path) -> Drawing:
    """In the drawing's own units. Raises FileError."""
    with reading(path):
        document, skipped = document_of(path)
        from ezdxf.math import Matrix44

        reader = _Reader(document)
        reader.unread["left_out", N_("Damaged objects"), ""] += skipped
        reader.read(document.modelspace(), Matrix44())
        if not reader.figures:
            raise InputError(_("its model space contains no lines that Kesit can read. Bind or explode what is there"))
        on_paper = sum(len(block) for block in document.blocks if str(block.name).lower().startswith("*paper_space"))
        reader.unread["not_needed", N_("Objects on the layouts for printing"), ""] += on_paper
        hidden = (_plain(str(each.dxf.name)) for each in document.layers if each.is_off() or each.is_frozen())
        return Drawing(
            file=_plain(path.name),
            # Before the version of 2000 a drawing had no units, and ezdxf supplies metres.
            declared_unit=_UNITS.get(document.units) if document.dxfversion >= "AC1015" else None,
            figures=reader.figures,
            captions=reader.captions,
            hidden_layers=frozenset(hidden),
            unread=reader.unread,
        )
