"""Lets `python -m nx_ebsl` run the command."""

from ._cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
