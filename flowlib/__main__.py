"""`python -m flowlib` is the `flowlib` command."""

from flowlib.cli import main

if __name__ == "__main__":
    main()
