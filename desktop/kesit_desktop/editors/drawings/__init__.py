"""The preview of a DXF drawing, as a plan or as a section."""
