// Decides whether this step may move the nodes, and at what global speed.
//
// uses: common/tiles.wgsl, 5_motion/sums.wgsl
// from the host: Params, State, FALLS_TO_GROW, HURRYING, MAX_SPEED, MIN_EFFICIENCY, MIN_SPEED
// from the host: MIN_SWING, MOVE_ADAPTIVE_STEP, MOVE_COOLING, MOVE_MOMENTUM, MOVE_STEADY
// from the host: MOVE_SWING, REDUCE_LANES, ROUNDING_MARGIN, ROUND_END_OVERFLOWED, ROUND_END_READY
// from the host: ROUND_END_UNFINISHED, WARMING

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> partials: array<ForceSums>;
@group(0) @binding(2) var<storage, read_write> state: State;

// Fast math may assume that no float is NaN, so only the bits can tell.
fn is_finite(x: f32) -> bool {
    return (bitcast<u32>(x) & 0x7f800000u) != 0x7f800000u;
}

// Gephi's rules for the global speed.
fn adapt_speed(found_swing: f32, traction: f32) {
    let swing = max(found_swing, MIN_SWING * traction);
    if swing == 0.0 {
        return;
    }
    let nodes = params.shown_nodes;
    let estimate = 0.05 * sqrt(nodes);
    var jitter = params.tolerance * max(sqrt(estimate), min(10.0, estimate * (traction / (nodes * nodes))));
    if swing > 2.0 * traction * ROUNDING_MARGIN {
        if state.efficiency > MIN_EFFICIENCY {
            state.efficiency *= 0.5;
        }
        jitter = max(jitter, params.tolerance);
    }
    let goal = jitter * state.efficiency * (traction / swing);
    if swing > jitter * traction {
        if state.efficiency > MIN_EFFICIENCY {
            state.efficiency *= 0.7;
        }
    } else if state.speed < 1000.0 {
        state.efficiency = min(state.efficiency * 1.3, MAX_SPEED);
    }
    state.speed = select(0.5 * state.speed, min(goal, 1.5 * state.speed), traction > 0.0);
}

// Yifan Hu's rule for the step.
fn adapt_step(energy: f32) {
    if energy >= state.energy {
        state.falls = 0u;
        state.speed *= params.cooling;
    } else if state.falls + 1u == FALLS_TO_GROW {
        state.falls = 0u;
        state.speed /= params.cooling;
    } else {
        state.falls++;
    }
}

@compute @workgroup_size(REDUCE_LANES)
fn main(@builtin(local_invocation_index) lane: u32) {
    var sums = ForceSums();
    for (var tile = lane; tile < tile_count(); tile += REDUCE_LANES) {
        sums = add_forces(sums, partials[tile]);
    }
    sums = workgroup_forces(lane, sums);
    if lane != 0u || state.round_end != ROUND_END_READY {
        return;
    }
    if sums.unfinished > 0.0 {
        state.round_end = ROUND_END_UNFINISHED;
        return;
    }
    if !is_finite(sums.swing) || !is_finite(sums.traction) {
        state.round_end = ROUND_END_OVERFLOWED;
        return;
    }
    switch params.motion {
        case MOVE_SWING: { adapt_speed(sums.swing / params.unit, sums.traction / params.unit); }
        case MOVE_STEADY: { state.speed = params.steady_speed; }
        case MOVE_COOLING: { state.speed *= params.cooling; }
        case MOVE_MOMENTUM: {
            let is_hurrying = state.movement > HURRYING * state.speed && sums.traction > sums.swing;
            state.speed *= select(params.cooling, WARMING, is_hurrying);
        }
        case MOVE_ADAPTIVE_STEP: { adapt_step(sums.energy); }
        default: {}
    }
    state.speed = clamp(state.speed, MIN_SPEED, MAX_SPEED);
    state.swing = sums.swing;
    state.traction = sums.traction;
    state.energy = sums.energy;
}
