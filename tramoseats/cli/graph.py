"""`tramoseats graph`"""

import io
from pathlib import Path

import click

from tramoseats.base.errors import InputError, needs_extra
from tramoseats.cli.running import Console
from tramoseats.original.graph_files import read_graph
from tramoseats.original.output import listed_files, output_folders
from tramoseats.parameters.releases import RELEASE_942
from tramoseats.system.files import write_whole


@click.command()
@click.argument("names", nargs=-1)
@click.option("-g", "folder", metavar="FOLDER", help="By default, GRAPH.")
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    default="graph.png",
    show_default=True,
    help="A .png, .svg or .pdf file.",
)
def graph(names: tuple[str, ...], folder: str | None, output: Path) -> None:
    """List the arrays in a GRAPH folder, or plot those NAMES on one chart. A path names an array of another run."""
    with Console("tramoseats", False).catching():
        base = output_folders(None, folder, RELEASE_942)[1]
        known = [path for program in ("Tramo", "Seats") for path in listed_files(base, program) if path.is_file()]
        if not (known or names):
            raise InputError("holds no arrays; run tramo or seats with PG=0 first", str(base))
        if not names:
            click.echo("\n".join(f"{path.relative_to(base)!s:28}{read_graph(path).caption}" for path in known))
            return
        if output.suffix.lower() not in (".png", ".svg", ".pdf"):
            raise InputError("--output must end in .png, .svg or .pdf")
        with needs_extra("plot"):
            from tramoseats.report.plots import overlay
        paths = [
            next(
                (path for path in known if name.lower() in (path.name, path.relative_to(base).as_posix().lower())),
                Path(name),
            )
            for name in names
        ]
        if absent := [path for path in paths if not path.is_file()]:
            raise InputError(f"is no array in {base}; `tramoseats graph` lists those there are", str(absent[0]))
        arrays = [read_graph(path) for path in paths]
        figure = overlay(
            [(f"{each.caption} ({name})", each.runs) for name, each in zip(names, arrays, strict=True)],
            all(each.over_frequencies for each in arrays),
            arrays[0].top,
        )
        figure.savefig(buffer := io.BytesIO(), format=output.suffix[1:].lower())
        write_whole(output, buffer.getvalue())
        click.echo(f"Wrote {output}")
