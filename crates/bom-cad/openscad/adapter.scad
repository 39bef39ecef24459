// A file that is `use`d sees the model's settings only through a special variable.
BOLTS_inherited = is_undef($BOLTS_settings) ? ["draft", "mm", [0, 1, 0]] : $BOLTS_settings;
BOLTS_MODE = BOLTS_inherited[0];
BOLTS_DEFAULT_UNIT = BOLTS_inherited[1];
BOLTS_THREAD_COLOR = BOLTS_inherited[2];

include <../support/shapes.scad>
include <../support/frames.scad>
