"""Serve the console and the API, and manage the API's tokens."""

from typing import Annotated

import typer

from bot.cli.common import AsJson, print_views

Port = Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free one.")]
Name = Annotated[str, typer.Argument(metavar="NAME", help="The history names its orders by this.")]


def web(
    host: Annotated[str, typer.Option(help="Put TLS in front of any but loopback.")] = "127.0.0.1",
    port: Port = 8080,
) -> None:
    """Serve the console and the API. Mail is still read and sent by `coordbot run`."""
    from bot.app.desk import open_desk
    from bot.web.application import listen, serve

    with open_desk() as desk, listen(host, port) as listener:
        name = f"[{host}]" if ":" in host else host
        typer.echo(f"The console is at http://{name}:{listener.getsockname()[1]}/", err=True)
        serve(desk, listener)


def create(name: Name, read_only: Annotated[bool, typer.Option("--read-only")] = False) -> None:
    """Print a new token. It is shown only this once."""
    from bot.app import access
    from bot.app.desk import open_desk

    with open_desk() as desk:
        typer.echo(access.new_token(desk, name, read_only=read_only))


def list_(as_json: AsJson = False) -> None:
    """List the tokens by name."""
    from bot.app import access
    from bot.app.desk import open_desk

    with open_desk() as desk:
        found = access.holders(desk, access.Kind.TOKEN)
    print_views(found, as_json, ("Name", "Read only", "Created"), "There are no tokens.")


def revoke(name: Name) -> None:
    """Make a token stop working, at once."""
    from bot.app import access
    from bot.app.desk import open_desk

    with open_desk() as desk:
        access.revoke(desk, access.Kind.TOKEN, name)
    typer.echo(f"Revoked {name}.")


TOKEN_COMMANDS = (create, list_, revoke)
