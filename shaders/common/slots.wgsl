// How a node's entry of `positions` becomes its entry of `points`.
//
// uses: common/nodes.wgsl
// from the host: WEIGHTING_BY_DEGREE
// expects of its user: `params`, `positions`, `nodes`

// Where weights follow from degrees, sizes play no part. Their place then holds the node's half of
// each of its edges' weights, which the gather gets with the position at no cost.
fn point_for(slot: u32) -> Point {
    var point = positions[number_of(nodes[slot])];
    if params.weighting == WEIGHTING_BY_DEGREE {
        point.size = 0.5 / f32(max(nodes[slot].degree, 1u));
    }
    return point;
}
