// Local coordinate systems. Each is [origin, [x, y, z]], with axes of length 1.

function new_cs(origin=[0, 0, 0], axes=[[1, 0, 0], [0, 1, 0]]) =
  let(x = axes[0] / norm(axes[0]), y = axes[1] / norm(axes[1]))
  assert(abs(x * y) < 0.001, "BOLTS Error: the axes of a coordinate system must be at right angles")
  [origin, [x, y, cross(x, y)]];

// Draws its children with the axes and origin of `cs`.
module in_cs(cs) multmatrix([for (i = [0:2]) [cs[1][0][i], cs[1][1][i], cs[1][2][i], cs[0][i]], [0, 0, 0, 1]]) children();

module translate_local(cs, v=[0, 0, 0]) in_cs(cs) translate(v) children();

// Moves its children so that `cs` lies on `cs_dst`, and then along the axes of that.
module align(cs, cs_dst, displacement=[0, 0, 0])
  translate_local(cs_dst, displacement)
  multmatrix([for (axis = cs[1]) concat(axis, -axis * cs[0]), [0, 0, 0, 1]])
  children();

module show_cs(cs) in_cs(cs) {
  color("gray") sphere(r=0.2);
  color("red") rotate([0, 90, 0]) cylinder(r=0.1, h=1);
  color("green") rotate([-90, 0, 0]) cylinder(r=0.1, h=1);
  color("blue") cylinder(r=0.1, h=1);
}
