"""The workings of `flowlib.pipeline`."""
