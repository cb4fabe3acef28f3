// The two sums of a step. For each, one pass leaves every tile's sum in `partials`, and the next
// adds those up in one workgroup.
//
// uses: common/reduce.wgsl

// Over the free nodes, but `unfinished` counts all whose repulsion is not yet whole.
struct ForceSums {
    @align(16) swing: f32,
    traction: f32,
    energy: f32,
    unfinished: f32,
}

// Over the free nodes.
struct MoveSums {
    @align(16) nodes: f32,
    distance: f32,
    temperature: f32,
}

fn add_forces(a: ForceSums, b: ForceSums) -> ForceSums {
    return ForceSums(a.swing + b.swing, a.traction + b.traction, a.energy + b.energy, a.unfinished + b.unfinished);
}

fn add_moves(a: MoveSums, b: MoveSums) -> MoveSums {
    return MoveSums(a.nodes + b.nodes, a.distance + b.distance, a.temperature + b.temperature);
}

fn workgroup_forces(lane: u32, own: ForceSums) -> ForceSums {
    let sum = workgroup_sum(lane, vec4f(own.swing, own.traction, own.energy, own.unfinished));
    return ForceSums(sum.x, sum.y, sum.z, sum.w);
}

fn workgroup_moves(lane: u32, own: MoveSums) -> MoveSums {
    let sum = workgroup_sum(lane, vec4f(own.nodes, own.distance, own.temperature, 0.0));
    return MoveSums(sum.x, sum.y, sum.z);
}
