// Works out the dimensions of a part. A class is [parameters, names of the free ones, tables].
// A parameter is [name, type, literal value, valid keys].
// A table is [index, [column index, result] if it is 2D, columns, rows].

function BOLTS_settings() = [BOLTS_MODE, BOLTS_DEFAULT_UNIT, BOLTS_THREAD_COLOR];

function BOLTS_listed(words, from=0) =
  from >= len(words) ? "" : str(from > 0 ? ", " : "", words[from], BOLTS_listed(words, from + 1));

function BOLTS_one_of(part, name, value, valid) =
  let(key = str(value))
  assert(
    len([for (other = valid) if (other == key) other]) > 0,
    str("BOLTS Error: ", name, " of ", part, " cannot be ", key, "; ",
        len(valid) > 0 ? str("the valid values are ", BOLTS_listed(valid)) : "it has none"))
  key;

function BOLTS_checked(part, parameter, value) =
  let(type = parameter[1], is_length = type == "Length (mm)" || type == "Length (in)")
  is_list(parameter[3]) ? BOLTS_one_of(part, parameter[0], value, parameter[3]) :
  type == "String" || type == "Table Index" ? str(value) :
  assert(
    type == "Bool" ? is_bool(value) : is_num(value) && !(is_length && value < 0),
    str("BOLTS Error: ", parameter[0], " of ", part, " is a ", type, ", and cannot be ", value))
  value;

function BOLTS_cell(row, at) = is_undef(row) || is_undef(at) ? "None" : row[at];

function BOLTS_row(table, values) =
  let(row = get_dim(table[3], get_dim(values, table[0])), columns = table[2], places = [0:1:len(columns) - 1])
  is_undef(table[1])
    ? [for (at = places) [columns[at], BOLTS_cell(row, at)]]
    : [[table[1][1], BOLTS_cell(row, [for (at = places) if (columns[at] == get_dim(values, table[1][0])) at][0])]];

// A later table comes first in the result, and so wins.
function BOLTS_look_up(tables, values, from=0) =
  from >= len(tables) ? values : BOLTS_look_up(tables, concat(BOLTS_row(tables[from], values), values), from + 1);

// Every value as the library writes it, from those of the free parameters.
function BOLTS_collect(part, class, given) =
  let(parameters = [for (parameter = class[0]) [parameter[0], parameter]], free = class[1])
  BOLTS_look_up(class[2], [
    for (at = [0:1:len(free) - 1]) [free[at], BOLTS_checked(part, get_dim(parameters, free[at]), given[at])],
    for (parameter = class[0]) [parameter[0], parameter[2]]]);

// The same, with the library's lengths in the model's unit. Free lengths are in that unit already.
function BOLTS_dims(class, values) =
  assert(BOLTS_DEFAULT_UNIT == "mm" || BOLTS_DEFAULT_UNIT == "in", "BOLTS Error: BOLTS_DEFAULT_UNIT is mm or in")
  [for (parameter = class[0])
    let(name = parameter[0], value = get_dim(values, name))
    let(unit = get_dim([["Length (mm)", "mm"], ["Length (in)", "in"]], parameter[1]))
    let(is_free = len([for (free = class[1]) if (free == name) free]) > 0)
    [name, is_free || is_undef(unit) ? value : BOLTS_convert_to_default_unit(value, unit)]];

function BOLTS_connector(place) = new_cs(place[0], place[1]);

module BOLTS_part(label, part_mode) {
  $BOLTS_settings = BOLTS_settings();
  if (BOLTS_MODE == "bom") {
    // A part that only cuts a hole is not bought.
    if (part_mode != "diff") echo(label);
    // OpenSCAD refuses to export an empty model.
    cube();
  } else {
    children();
  }
}
