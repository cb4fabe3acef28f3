// Boxes round nodes, and how they unite.
//
// uses: common/reduce.wgsl
// from the host: MAX_COORDINATE

// The low corner is negated, so that both corners reduce by `max`.
struct Box {
    negated_low: vec3f,
    high: vec3f,
}

fn empty_box() -> Box {
    return Box(vec3f(-MAX_COORDINATE), vec3f(-MAX_COORDINATE));
}

fn unite(a: Box, b: Box) -> Box {
    return Box(max(a.negated_low, b.negated_low), max(a.high, b.high));
}

fn workgroup_box(lane: u32, own: Box) -> Box {
    let negated_low = workgroup_max(lane, own.negated_low);
    return Box(negated_low, workgroup_max(lane, own.high));
}
