"""The daemon and its steps: fetch, read, study, sweep, render and deliver."""
