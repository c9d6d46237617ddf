"""`python -m stokes_ref` is the command `stokes-ref`."""

from .cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
