"""The document of a run: its tables, sheets, plots and VTU files."""
