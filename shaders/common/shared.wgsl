// What the passes share. The host adds the structs `Params`, `State` and `Node` from
// `src/solver/gpu/types.rs`, and from `source.rs` the constants that no file declares.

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

// A sort key is a 40-bit Morton code followed by a 24-bit node number, high word first.
alias Key = vec2u;

fn node_of(key: Key) -> u32 {
    return key.y & 0xffffffu;
}

fn digit_of(key: Key, place: u32) -> u32 {
    return select(key.x >> ((8u * (place - 1u)) & 31u), key.y >> 24u, place == 0u) & 0xffu;
}

fn common_bits(a: Key, b: Key) -> i32 {
    let differing = a ^ b;
    return i32(select(countLeadingZeros(differing.x), 32u + countLeadingZeros(differing.y), differing.x == 0u));
}

fn div_ceil(count: u32, size: u32) -> u32 {
    return (count + size - 1u) / size;
}

// `part / whole`, or zero where there is nothing to divide by.
fn share(part: f32, whole: f32) -> f32 {
    return select(0.0, part / max(whole, 1e-30), whole > 1e-30);
}

fn direction(vector: vec3f) -> vec3f {
    return vector * share(1.0, length(vector));
}
