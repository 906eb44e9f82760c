"""The report in the window: its choices, its preview, printing, and saving as PDF, Excel or DXF."""
