// A file that is `use`d sees the model's settings only through a special variable.
BOLTS_inherited = is_undef($BOLTS_settings) ? ["draft", "mm", [0, 1, 0]] : $BOLTS_settings;
BOLTS_MODE = BOLTS_inherited[0];
BOLTS_DEFAULT_UNIT = BOLTS_inherited[1];
BOLTS_THREAD_COLOR = BOLTS_inherited[2];

include <../support/shapes.scad>
include <../support/frames.scad>

// Libraries of version 0.3 call the helpers without their prefix.
module check_dimension_defined(value, text) BOLTS_check_dimension_defined(value, text);
module check_dimension_positive(value, text) BOLTS_check_dimension_positive(value, text);
module hex_head(k, s) BOLTS_hex_head(k, s);
module hex_socket_neg(t, s) BOLTS_hex_socket_neg(t, s);
module thread_external(d1, l) BOLTS_thread_external(d1, l);

