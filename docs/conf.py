"""Settings of the manual's site. The build needs no network."""

import sys
from pathlib import Path

import headwater

sys.path.insert(0, str(Path(__file__).parent))

project = "Headwater"
release = version = headwater.__version__
extensions = ["sphinx.ext.autodoc", "numpydoc", "myst_parser", "directives"]
default_role = "py:obj"

myst_heading_anchors = 4
myst_enable_extensions = ["dollarmath"]
myst_dmath_allow_digits = myst_dmath_allow_space = False

autodoc_typehints = "none"
autodoc_member_order = "bysource"
numpydoc_show_class_members = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = "Headwater"
html_show_copyright = html_show_sourcelink = html_copy_source = False
