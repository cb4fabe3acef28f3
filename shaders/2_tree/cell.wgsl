// The tree, as its passes hand it on.

// A node, copied into the order of the keys.
struct Body {
    position: vec3f,
    mass: f32,
}

// A cell of the tree, as the traversal reads it. Siblings lie side by side, where they fill one cache
// line of 128 bytes. The root has no sibling, and comes last.
struct Cell {
    centre: vec3f,
    // No part of any of its nodes is further from the centre. Heavy cells claim more.
    radius: f32,
    // The covariance of the positions: xx, yy, zz, and then xy, xz, yz.
    variance: vec3f,
    mass: f32,
    covariance: vec3f,
    mean_size: f32,
    // Its bodies.
    first: u32,
    end: u32,
    // The first of its two children, or NOWHERE for a leaf.
    children: u32,
}

// A cell's place in the tree.
struct Span {
    first_leaf: u32,
    last_leaf: u32,
    children: u32,
}

// Greater than the number of any cell.
const NOWHERE = 0xffffffffu;

fn root_of(leaves: u32) -> u32 {
    return 2u * (leaves - 1u);
}
