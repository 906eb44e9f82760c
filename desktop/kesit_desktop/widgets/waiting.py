"""A window that waits for long work, and can cancel it."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QProgressBar, QProgressDialog, QWidget

from kesit.core.errors import KesitError
from kesit.core.i18n import _
from kesit.core.progress import Progress
from kesit_desktop import dialogs
from kesit_desktop.workers import Worker


def wait_for(
    parent: QWidget, worker: Worker, text: str, work: Callable[[Progress], Any], done: Callable[[Any], None]
) -> None:
    """The bar shows a fraction only if the work reports one."""
    waiting = QProgressDialog(text, _("Cancel"), 0, 0, parent)
    waiting.setWindowModality(Qt.WindowModality.WindowModal)
    waiting.setWindowTitle("Kesit")
    waiting.canceled.connect(worker.cancel)
    waiting.canceled.connect(waiting.deleteLater)
    # The dialog's own `setValue` handles events, and so could deliver the result from within this report.
    waiting.setBar(bar := _Bar())
    worker.progressed.connect(bar.show_fraction)
    waiting.show()

    def ended(tell: Callable[[Any], None], news: Any) -> None:
        waiting.hide()
        waiting.deleteLater()
        tell(news)

    def failed(error: Exception) -> None:
        if isinstance(error, KesitError):
            dialogs.warn(parent, str(error))

    worker.run(work, partial(ended, done), partial(ended, failed))


class _Bar(QProgressBar):
    def __init__(self) -> None:
        super().__init__(maximum=0, textVisible=False)

    def show_fraction(self, fraction: float) -> None:
        self.setMaximum(100)
        self.setValue(min(round(100 * fraction), 99))
