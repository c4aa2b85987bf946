"""Two Sphinx directives that make the reference from the code."""

import inspect

import typer
from docutils import nodes
from pygments.lexers.special import TextLexer
from sphinx.util.docutils import SphinxDirective

import headwater
from headwater.cli._app import app as command_line

TOPICS = {
    "io": "Files",
    "observations": "Observations",
    "detection": "Locating",
    "report": "Words, tables and figures",
    "validation": "Checking",
    "diffusion": "Spreading",
    "network": "Networks",
    "hiding": "Hiding",
    "study": "Studies",
    "_core": "Errors and threads",
}


class PublicNames(SphinxDirective):
    """The docstring of every public function and class, under its package's topic."""

    def run(self):
        entries = {package: [] for package in TOPICS}
        for name in sorted(headwater.__all__, key=lambda name: (name[0].isupper(), name)):
            if callable(member := getattr(headwater, name)):
                entry = f".. autofunction:: headwater.{name}"
                if inspect.isclass(member):
                    entry = f".. autoclass:: headwater.{name}\n   :members:"
                entries[member.__module__.split(".")[1]].append(entry)
        text = "\n\n".join(
            "\n\n".join([f"{TOPICS[package]}\n{'-' * 40}", *listed])
            for package, listed in entries.items()
            if listed
        )
        return self.parse_text_to_nodes(text, allow_section_headings=True)


class Commands(SphinxDirective):
    """What ``--help`` prints for every command."""

    def run(self):
        return list(self.sections(typer.main.get_command(command_line), "headwater", None))

    def sections(self, command, name, parent):
        context = command.context_class(command, parent, name, terminal_width=88)
        if commands := getattr(command, "commands", None):
            for each, inner in commands.items():
                yield from self.sections(inner, each, context)
        else:
            title, text = context.command_path, command.get_help(context)
            parts = nodes.title(text=title), nodes.literal_block(text, text, language="text")
            yield nodes.section("", *parts, ids=[nodes.make_id(title)])


def setup(app):
    app.add_directive("public-names", PublicNames)
    app.add_directive("commands", Commands)
    app.add_lexer("output", TextLexer)
    return {"parallel_read_safe": True}
