// Sums swing, traction and energy over each tile's free nodes, and counts unfinished traversals.
//
// uses: common/nodes.wgsl, common/tiles.wgsl, 5_motion/sums.wgsl
// from the host: Params, State, Node, REDUCE_LANES, ROUND_END_READY

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> nodes: array<Node>;
@group(0) @binding(2) var<storage, read> forces: array<Force>;
@group(0) @binding(3) var<storage, read> forces_before: array<Force>;
@group(0) @binding(4) var<storage, read_write> partials: array<ForceSums>;
@group(0) @binding(5) var<uniform> state: State;

@compute @workgroup_size(REDUCE_LANES)
fn main(@builtin(workgroup_id) tile: vec3u, @builtin(local_invocation_index) lane: u32) {
    if state.round_end != ROUND_END_READY {
        return;
    }
    var sums = ForceSums();
    let own = tile_at(tile.x);
    for (var at = lane; at < own.length; at += REDUCE_LANES) {
        let node = own.first + at;
        let force = forces[node].vector;
        let before = forces_before[node].vector;
        sums.unfinished += forces[node].unfinished;
        if is_free(nodes[node], params.holding_flags) {
            let mass = nodes[node].mass;
            sums = add_forces(sums, ForceSums(mass * length(force - before), mass * length(force + before) / 2.0, dot(force, force), 0.0));
        }
    }
    sums = workgroup_forces(lane, sums);
    if lane == 0u {
        partials[tile.x] = sums;
    }
}
