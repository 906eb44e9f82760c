"""The report as a PDF. Blocks become boxes, boxes fill pages, and ReportLab writes the file. Lengths are in points."""
