// What the modules of a library may call.

function get_dim(dims, name) = [for (pair = dims) if (pair[0] == name) pair[1]][0];

function BOLTS_convert_to_default_unit(value, unit) =
  !is_num(value) || unit == BOLTS_DEFAULT_UNIT ? value : unit == "in" ? value * 25.4 : value / 25.4;

module BOLTS_error(message) echo(str("BOLTS Error: ", message));

module BOLTS_warning(message) echo(str("BOLTS Warning: ", message));

module BOLTS_check_dimension_defined(value, text) if (value == "None") BOLTS_error(str(text, " is undefined"));

module BOLTS_check_dimension_positive(value, text) if (is_num(value) && value < 0) BOLTS_error(text);

module BOLTS_thread_external(d, l) color(BOLTS_THREAD_COLOR) cylinder(d=d, h=l);

module BOLTS_hexagon(s, from, to) translate([0, 0, from]) rotate(30) cylinder(d=s / cos(30), h=to - from, $fn=6);

module BOLTS_hex_head(k, s) BOLTS_hexagon(s, -k, 0);

// It starts just under zero, so that subtracting it leaves no skin.
module BOLTS_hex_socket_neg(t, s) BOLTS_hexagon(s, -t / 200, t);
