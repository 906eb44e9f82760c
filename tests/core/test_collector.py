import gc
import weakref

from kesit.core.collector import collector_paused


class Result:
    def __init__(self):
        self.itself, self.parts = self, [[] for _ in range(50_000)]


def test_old_results_that_refer_to_themselves_are_freed_while_calculations_follow_each_other():
    results = []
    for _calculation in range(20):
        with collector_paused():
            results.append(weakref.ref(Result()))
    assert gc.isenabled()
    assert sum(each() is not None for each in results) < 10
