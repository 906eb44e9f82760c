from kesit_desktop.editors.tab import EditorTab

TABS: tuple[type[EditorTab], ...] = ()
