// Counts the round. If it moved the nodes, also counts the step, and notes their mean movement and
// temperature.
//
// uses: common/tiles.wgsl, 5_motion/sums.wgsl
// from the host: Params, State, MOVE_LOCAL_HEAT, REDUCE_LANES, ROUND_END_READY

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> partials: array<MoveSums>;
@group(0) @binding(2) var<storage, read_write> state: State;

@compute @workgroup_size(REDUCE_LANES)
fn main(@builtin(local_invocation_index) lane: u32) {
    var sums = MoveSums();
    for (var tile = lane; tile < tile_count(); tile += REDUCE_LANES) {
        sums = add_moves(sums, partials[tile]);
    }
    sums = workgroup_moves(lane, sums);
    if lane != 0u {
        return;
    }
    state.rounds++;
    if state.round_end != ROUND_END_READY {
        return;
    }
    let nodes = max(sums.nodes, 1.0);
    state.movement = sums.distance / nodes;
    if params.motion == MOVE_LOCAL_HEAT {
        state.speed = sums.temperature / nodes;
    }
    state.iteration++;
}
