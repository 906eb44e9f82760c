import threading
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import kesit
from kesit.buildings.anatomy import Anatomy
from kesit.core import store
from kesit.core.i18n import _, speaking
from kesit.core.progress import unobserved
from kesit.earthquake import lateral_checks
from kesit.frames.static import Analysis
from kesit.model.analyses import frame_structure
from kesit.project import project as project_module
from kesit_resources import example_files
from support.projects import curve, section


class Cancelled(Exception):
    pass


def cancel(_fraction):
    raise Cancelled


def counted(monkeypatch, owner, name):
    calls, original = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *args: calls.append(args) or original(*args))
    return calls


def building():
    return kesit.load(next(path for path in example_files() if path.stem == "22-building"))


def test_an_export_solves_nothing_again_and_a_frames_calculations_share_one_earthquake(monkeypatch, tmp_path):
    project = building()
    results = counted(monkeypatch, project_module, "calculate")
    earthquakes = counted(monkeypatch, lateral_checks, "equivalent_loads")
    factorised = counted(monkeypatch, Analysis, "__init__")
    for name in project.calculations:
        project.run(name)
    kesit.export_workbook(building().replace(title="Another title"), tmp_path / "all.xlsx")
    assert (len(results), len(earthquakes)) == (len(project.calculations), 1)
    assert len(factorised) == len({structure.factor.tobytes() for _self, structure, *_rest in factorised})


def test_an_edit_of_anything_that_a_result_rests_on_gives_a_new_one():
    project = building()
    name = next(name for name, each in project.calculations.items() if each.type == "modal_analysis")
    ((frame_name, frame),) = project.frames.items()

    def first_period(**changes):
        return project.replace(**changes).run(name).to_json()["periods"][0]

    period = first_period()
    concretes = {key: each for key, each in project.materials.items() if each.type == "concrete"}
    soft, stiff = (
        first_period(materials=project.materials | {key: each.replace(Ec=Ec) for key, each in concretes.items()})
        for Ec in (10_000, 40_000)
    )
    assert soft == pytest.approx(2 * stiff)
    heavy = frame.replace(mass_source={case: 4 * share for case, share in frame.mass_factors().items()})
    assert first_period(frames={frame_name: heavy}) == pytest.approx(2 * period)
    backwards = frame.replace(nodes=dict(reversed(frame.nodes.items())))
    assert project.replace(frames={frame_name: backwards}).run(name).analysis.structure.node_names == [*backwards.nodes]


def test_a_caller_cannot_spoil_a_shared_curve():
    first = curve(section(), N=500)
    peak = first.moment.max()
    first.moment[:] = 0
    assert curve(section(), N=500).moment.max() == peak


def test_each_language_has_its_own_value():
    def words(_progress):
        return _("Longitudinal bars")

    with speaking("tr"):
        assert store.shared(("words",), words, unobserved) == "Boyuna donatı"
    assert store.shared(("words",), words, unobserved) == "Longitudinal bars"


@pytest.mark.parametrize("maker_is_cancelled", [False, True])
def test_a_second_thread_waits_for_the_first_and_takes_over_if_that_is_cancelled(maker_is_cancelled):
    started, waiting = threading.Event(), threading.Event()

    def slow(_progress):
        started.set()
        assert waiting.wait(20)
        if maker_is_cancelled:
            raise Cancelled
        return "first"

    with ThreadPoolExecutor() as threads:
        threads.submit(store.shared, ("key",), slow, unobserved)
        assert started.wait(20)
        with pytest.raises(Cancelled):
            store.shared(("key",), lambda _progress: "impatient", cancel)
        found = store.shared(("key",), lambda _progress: "second", lambda _fraction: waiting.set())
    assert found == ("second" if maker_is_cancelled else "first")


def test_a_value_outlives_the_cancellation_of_its_maker():
    kept_progress = store.shared(("key",), lambda progress: progress, cancel)
    assert kept_progress(None) is None


def test_the_least_recently_used_go_when_the_store_is_full(monkeypatch):
    monkeypatch.setattr(store, "MOST_BYTES", 10.5e6)
    arrays = []
    for number in range(30):
        store.shared((0,), lambda _progress: np.zeros(125_000), unobserved)
        arrays.append(weakref.ref(store.shared((number,), lambda _progress: np.zeros(125_000), unobserved)))
    assert [number for number, array in enumerate(arrays) if array() is not None] == [0, *range(21, 30)]


def test_the_anatomy_is_cancelled_with_the_calculation_that_asks_for_it():
    ((name, _frame),) = building().frames.items()
    anatomy = Anatomy(frame_structure(building(), name))
    with pytest.raises(Cancelled):
        store.shared(("joints",), lambda _progress: anatomy.joints, cancel)
    assert len(anatomy.joints.of(0)) == 2


def test_what_the_items_of_a_collection_share_is_counted_about_once():
    whole = np.zeros(1_000_000)
    members = [{"own": np.zeros(1000), "part": whole[n : n + 10]} for n in range(1000)]
    assert store.estimated_bytes(members) == pytest.approx(16e6, rel=0.1)
