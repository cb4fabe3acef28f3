// The types that the passes share. Constants in capitals that no file declares come from the
// host, in `src/solver/gpu/source.rs`.

// What stays the same from step to step, unless the user changes it.
struct Params {
    nodes: u32,
    leaves: u32,
    tiles: u32,
    segments: u32,
    segment_length: u32,
    // The most loop trips of one walk in one dispatch.
    walk_budget: u32,
    // Rises with every change between steps, so that no walk resumes across one.
    epoch: u32,
    seed: u32,
    shown_nodes: f32,
    // Regions heavier than this get less of the opening ratio, down to the least leeway.
    light_mass: f32,
    least_leeway: f32,
    opening_ratio: f32,
    repulsion_strength: f32,
    attraction_strength: f32,
    invert_weights: u32,
    weight_lowest: f32,
    weight_span: f32,
    weight_power: f32,
    gravity: u32,
    gravity_strength: f32,
    motion: u32,
    tolerance: f32,
    steady_speed: f32,
    cooling: f32,
    edge_length: f32,
    step_size: f32,
    oscillation_sensitivity: f32,
    rotation_sensitivity: f32,
    rotation_damping: f32,
    shake: f32,
}

// What the passes hand to each other, and one step to the next.
struct State {
    // The corner of the cube that the Morton grid covers, and its cells per unit of length.
    origin: vec3f,
    scale: f32,
    barycentre: vec3f,
    status: u32,
    iteration: u32,
    speed: f32,
    efficiency: f32,
    falls: u32,
    swing: f32,
    traction: f32,
    energy: f32,
    movement: f32,
}

// One more of these than there are nodes, so that the next one gives the ends.
struct Node {
    mass: f32,
    fixed: u32,
    first_link: u32,
    first_segment: u32,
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
