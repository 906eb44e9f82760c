from kesit_desktop.editors.frames.frames_tab import FramesTab
from kesit_desktop.editors.tab import EditorTab

TABS: tuple[type[EditorTab], ...] = (FramesTab,)
