"""The assets of a run. graph.py lists them, build.py works them out, and definitions.py gives them to Dagster."""
