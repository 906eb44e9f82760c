from kesit_desktop.editors.columns.columns_tab import ColumnsTab
from kesit_desktop.editors.tab import EditorTab

TABS: tuple[type[EditorTab], ...] = (ColumnsTab,)
