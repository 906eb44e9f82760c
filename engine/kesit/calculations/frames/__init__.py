"""Analysis of frames, earthquake loads and slenderness."""
