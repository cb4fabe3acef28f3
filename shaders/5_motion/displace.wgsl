// Moves the free nodes along their forces, and sums for each tile how many, how far and how hot.
//
// uses: common/arithmetic.wgsl, common/nodes.wgsl, common/tiles.wgsl, 5_motion/sums.wgsl
// from the host: Params, State, Node, GROWTH_ONWARD, GROWTH_OVERSHOT, KEPT_ONWARD, KEPT_OVERSHOT
// from the host: MAX_COORDINATE, MAX_GAIN, MIN_GAIN, MIN_TEMPERATURE, MOVE_COOLING
// from the host: MOVE_LOCAL_HEAT, MOVE_MOMENTUM, MOVE_STEADY, MOVE_SWING, OVERLAP_MAX_MOVE
// from the host: OVERLAP_SLOWDOWN, REDUCE_LANES, REPULSION, REPULSION_GAP, ROUND_END_READY

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<uniform> state: State;
@group(0) @binding(2) var<storage, read> nodes: array<Node>;
@group(0) @binding(3) var<storage, read> forces: array<Force>;
@group(0) @binding(4) var<storage, read_write> forces_before: array<Force>;
@group(0) @binding(5) var<storage, read_write> positions: array<Point>;
// With momentum, each entry holds an `Inertia` instead.
@group(0) @binding(6) var<storage, read_write> heats: array<Heat>;
@group(0) @binding(7) var<storage, read_write> partials: array<MoveSums>;
@group(0) @binding(8) var<storage, read> points: array<Point>;

struct Inertia {
    velocity: vec3f,
    gain: f32,
}

const COS_45 = 0.70710678;

// Heats or cools a node by the angle between its last impulse and this one.
fn temper(heat: Heat, before: vec3f, now: vec3f) -> Heat {
    var skew = heat.skew;
    var temperature = heat.temperature;
    let cosine = dot(before, now);
    if all(now == vec3f()) {
        temperature = 0.0;
    } else if abs(cosine) >= COS_45 {
        temperature *= 1.0 + params.oscillation_sensitivity * cosine;
    } else {
        skew = clamp(skew + params.rotation_sensitivity * cross(before, now), vec3f(-1.0), vec3f(1.0));
        temperature -= params.rotation_damping * length(skew);
    }
    return Heat(skew, clamp(temperature, MIN_TEMPERATURE * params.edge_length, params.edge_length));
}

// The new velocity and gain, as in `src/engine/model/momentum.rs`.
fn accelerate(inertia: Inertia, acceleration: vec3f) -> Inertia {
    let goes_on = dot(inertia.velocity, acceleration) >= 0.0;
    let gain = clamp(inertia.gain * select(GROWTH_OVERSHOT, GROWTH_ONWARD, goes_on), MIN_GAIN, MAX_GAIN);
    let velocity = inertia.velocity * select(KEPT_OVERSHOT, KEPT_ONWARD, goes_on) + gain * acceleration;
    return Inertia(direction(velocity) * min(length(velocity), state.speed), gain);
}

// Returns what the node adds to the sums.
fn displace(node: u32) -> MoveSums {
    let force = forces[node].vector;
    let before = forces_before[node].vector;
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
            let heat = heat_or_first(heats[node], params.first_temperature);
            distance = params.step_size * heat.temperature;
            heats[node] = temper(heat, direction(before), direction(force));
            temperature = heats[node].temperature;
        }
        case MOVE_MOMENTUM: {
            let stored = heat_or_first(heats[node], params.first_temperature);
            let inertia = accelerate(Inertia(stored.skew, stored.temperature), force / nodes[node].mass);
            heats[node] = Heat(inertia.velocity, inertia.gain);
            heading = inertia.velocity;
            distance = length(heading);
        }
        default: {}
    }
    if REPULSION == REPULSION_GAP {
        distance = min(distance * OVERLAP_SLOWDOWN, OVERLAP_MAX_MOVE);
    }
    forces_before[node] = forces[node];
    let point = clamp(points[node].position + direction(heading) * distance, vec3f(-MAX_COORDINATE), vec3f(MAX_COORDINATE));
    positions[number_of(nodes[node])].position = point;
    return MoveSums(1.0, select(0.0, distance, any(heading != vec3f())), temperature);
}

@compute @workgroup_size(REDUCE_LANES)
fn main(@builtin(workgroup_id) tile: vec3u, @builtin(local_invocation_index) lane: u32) {
    if state.round_end != ROUND_END_READY {
        return;
    }
    var sums = MoveSums();
    let own = tile_at(tile.x);
    for (var at = lane; at < own.length; at += REDUCE_LANES) {
        let node = own.first + at;
        if is_free(nodes[node], params.holding_flags) {
            sums = add_moves(sums, displace(node));
        }
    }
    sums = workgroup_moves(lane, sums);
    if lane == 0u {
        partials[tile.x] = sums;
    }
}
