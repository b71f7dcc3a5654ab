"""The dashboard and the command line. The physics is all in `uaa_core`."""
