"""`tramoseats`: both programs on tables and decks, and the utilities."""

import click

from tramoseats.cli.clean import clean
from tramoseats.version import VERSION


@click.group(commands=[clean])
@click.version_option(VERSION, prog_name="tramoseats")
def main() -> None:
    """Seasonal adjustment with TRAMO and SEATS."""
