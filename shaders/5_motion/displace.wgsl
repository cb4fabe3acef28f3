// Moves the free nodes along their forces, and sums for each tile how many, how far and how hot.
//
// uses: common/arithmetic.wgsl, common/reduce.wgsl
// from the host: Params, State, Node, GROWTH_ONWARD, GROWTH_OVERSHOT, KEPT_ONWARD, KEPT_OVERSHOT
// from the host: MAX_COORDINATE, MAX_GAIN, MIN_GAIN, MIN_TEMPERATURE, MOVE_COOLING
// from the host: MOVE_LOCAL_HEAT, MOVE_MOMENTUM, MOVE_STEADY, MOVE_SWING, OVERLAP_MAX_MOVE
// from the host: OVERLAP_SLOWDOWN, REDUCE_LANES, REPULSION, REPULSION_GAP, ROUND_END_READY

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<uniform> state: State;
@group(0) @binding(2) var<storage, read> nodes: array<Node>;
@group(0) @binding(3) var<storage, read> forces: array<vec4f>;
@group(0) @binding(4) var<storage, read_write> forces_before: array<vec4f>;
@group(0) @binding(5) var<storage, read_write> positions: array<vec4f>;
// Skew and temperature, or with momentum velocity and gain.
@group(0) @binding(6) var<storage, read_write> heats: array<vec4f>;
@group(0) @binding(7) var<storage, read_write> partials: array<vec4f>;

const COS_45 = 0.70710678;

// Heats or cools a node by the angle between its last impulse and this one.
fn temper(heat: vec4f, before: vec3f, now: vec3f) -> vec4f {
    var skew = heat.xyz;
    var temperature = heat.w;
    let cosine = dot(before, now);
    if all(now == vec3f()) {
        temperature = 0.0;
    } else if abs(cosine) >= COS_45 {
        temperature *= 1.0 + params.oscillation_sensitivity * cosine;
    } else {
        skew = clamp(skew + params.rotation_sensitivity * cross(before, now), vec3f(-1.0), vec3f(1.0));
        temperature -= params.rotation_damping * length(skew);
    }
    return vec4f(skew, clamp(temperature, MIN_TEMPERATURE * params.edge_length, params.edge_length));
}

// The new velocity and gain, as in `src/model/momentum.rs`.
fn accelerate(inertia: vec4f, acceleration: vec3f) -> vec4f {
    let goes_on = dot(inertia.xyz, acceleration) >= 0.0;
    let gain = clamp(inertia.w * select(GROWTH_OVERSHOT, GROWTH_ONWARD, goes_on), MIN_GAIN, MAX_GAIN);
    let velocity = inertia.xyz * select(KEPT_OVERSHOT, KEPT_ONWARD, goes_on) + gain * acceleration;
    return vec4f(direction(velocity) * min(length(velocity), state.speed), gain);
}

// Returns the distance moved and the new temperature.
fn displace(node: u32) -> vec2f {
    let force = forces[node].xyz;
    let before = forces_before[node].xyz;
    let strength = length(force);
    var distance = state.speed;
    var temperature = 0.0;
    var heading = force;
    switch params.motion {
        case MOVE_SWING: {
            let swing = nodes[node].mass * length(force - before) / params.unit;
            distance *= strength / (1.0 + sqrt(state.speed) * sqrt(swing));
        }
        case MOVE_STEADY: { distance *= strength; }
        case MOVE_COOLING: { distance = min(distance, strength); }
        case MOVE_LOCAL_HEAT: {
            distance = params.step_size * heats[node].w;
            heats[node] = temper(heats[node], direction(before), direction(force));
            temperature = heats[node].w;
        }
        case MOVE_MOMENTUM: {
            heats[node] = accelerate(heats[node], force / nodes[node].mass);
            heading = heats[node].xyz;
            distance = length(heading);
        }
        default: {}
    }
    if REPULSION == REPULSION_GAP {
        distance = min(distance * OVERLAP_SLOWDOWN, OVERLAP_MAX_MOVE);
    }
    forces_before[node] = forces[node];
    let old = positions[node];
    let point = clamp(old.xyz + direction(heading) * distance, vec3f(-MAX_COORDINATE), vec3f(MAX_COORDINATE));
    positions[node] = vec4f(point, old.w);
    return vec2f(select(0.0, distance, any(heading != vec3f())), temperature);
}

@compute @workgroup_size(REDUCE_LANES)
fn main(@builtin(workgroup_id) tile: vec3u, @builtin(local_invocation_index) lane: u32) {
    if state.round_end != ROUND_END_READY {
        return;
    }
    var sums = vec4f();
    for (var node = tile.x * params.tile_length + lane; node < min(params.nodes, (tile.x + 1u) * params.tile_length); node += REDUCE_LANES) {
        if nodes[node].fixed == 0u {
            sums += vec4f(1.0, displace(node), 0.0);
        }
    }
    sums = workgroup_sum(lane, sums);
    if lane == 0u {
        partials[tile.x] = sums;
    }
}
