// Standard parts for OpenSCAD 2019.05 or later, built by bom. Authors and licences are in CREDITS.txt.
// Start a model with `include <BOLTS.scad>`, and set any of these three after it.

BOLTS_MODE = "draft";  // "bom" echoes the label of each part instead of drawing it
BOLTS_DEFAULT_UNIT = "mm";  // or "in"
BOLTS_THREAD_COLOR = [0, 1, 0];

include <support/shapes.scad>
include <support/frames.scad>
include <support/classes.scad>

