module Block(w, l, h) cube([w, l, h]);

// This must not show in a model.
sphere(100);
