"""Results for other programs and for print: JSON, CSV, SVG and handouts."""
