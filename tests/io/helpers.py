import io

import xlsxwriter


def edges(network):
    return {frozenset(edge) for edge in network.edges}


def ties(text):
    """``ties("a-b b-c")`` as `edges` gives them. An underscore stands for a space."""
    return {frozenset(pair.replace("_", " ").split("-")) for pair in text.split()}


def workbook(**sheets):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True, "strings_to_formulas": False}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
    return out.getvalue()
