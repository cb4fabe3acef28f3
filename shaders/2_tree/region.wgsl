// The tree, as its passes hand it on.

// A node, copied into the order of the keys.
struct Body {
    position: vec3f,
    mass: f32,
}

// A region of the tree, as the walk reads it.
struct Region {
    centre: vec3f,
    // No part of any of its nodes is further from the centre. Heavy regions claim more.
    reach: f32,
    // The covariance of the positions: xx, yy, zz, and then xy, xz, yz.
    variance: vec3f,
    mass: f32,
    covariance: vec3f,
    mean_size: f32,
    // A leaf's first body, or else the left child.
    first: u32,
    // The end of a leaf's bodies, or else 0.
    end: u32,
    // Where a walk goes on once it is done with this region.
    next: u32,
}

// A region's place in the tree.
struct Span {
    first_leaf: u32,
    last_leaf: u32,
    left_child: u32,
    next: u32,
}

// Follows the last region of every walk.
const DONE = 0xffffffffu;
