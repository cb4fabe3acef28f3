// Counts the round. If it moved the nodes, also counts the step, and notes their mean movement and
// temperature.
//
// uses: common/tile_sum.wgsl
// from the host: Params, State, MOVE_LOCAL_HEAT, REDUCE_LANES, ROUND_END_READY

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> partials: array<vec4f>;
@group(0) @binding(2) var<storage, read_write> state: State;

@compute @workgroup_size(REDUCE_LANES)
fn main(@builtin(local_invocation_index) lane: u32) {
    let sums = sum_of_tiles(lane);
    if lane != 0u {
        return;
    }
    state.rounds++;
    if state.round_end != ROUND_END_READY {
        return;
    }
    let nodes = max(sums.x, 1.0);
    state.movement = sums.y / nodes;
    if params.motion == MOVE_LOCAL_HEAT {
        state.speed = sums.z / nodes;
    }
    state.iteration++;
}
