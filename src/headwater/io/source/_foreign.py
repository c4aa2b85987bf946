"""Files that cannot be read, and that must not be mistaken for edge lists."""

from __future__ import annotations

import re

from headwater.io.source._source import Source

_BINARY = (
    (rb"\xd0\xcf\x11\xe0", "an old or password-protected Excel file. Save it as xlsx or CSV"),
    (rb"\x80[\x02-\x05]", "a Python pickle, which is never opened. Export it as CSV or GraphML"),
    (rb"%PDF-\d", "a PDF. Export the table as CSV"),
    (rb"RD[XA]\d\n|X\n\x00\x00", "an R data file. Export it with write.csv"),
    (rb"MATLAB \d\.\d MAT|\x93NUMPY|\x89HDF|ARROW1\x00", "a binary array file. Export it as CSV"),
    (rb"SQLite format 3\x00", "a database. Export the table as CSV"),
    (rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a", "packed with zstd, 7z or rar. Unpack it first"),
)
_TEXT = (
    (r"\s*<(!doctype html|html)", "a web page, as a failed download leaves. Get the file itself"),
    (r"\s*<(\?xml|!doctype)", "XML, but neither GraphML nor GEXF. Export it as one of those"),
    (r"(//.*\n|\s)*+(strict )?(di)?graph\b[^\n,;\t]{0,80}\n?\{", "Graphviz DOT. Export it as GML"),
    (r"\s*LEDA\.GRAPH|\s*\(tlp ", "a LEDA or Tulip file. Export it as GraphML"),
    (r"\{\\rtf", "rich text. Save it as plain text"),
    (r"version https://git-lfs", "a Git LFS pointer. Run git lfs pull to get the file"),
)


def refuse_foreign(source: Source) -> None:
    for magic, what in _BINARY:
        if re.match(magic, source.data):
            raise source.fault(f"this is {what}.")
    for pattern, what in _TEXT:
        is_known_xml = "XML" in what and re.search(r"<(\w+:)?(graphml|gexf)[\s>]", source.start)
        if re.match(pattern, source.start, re.IGNORECASE) and not is_known_xml:
            raise source.fault(f"this is {what}.")
