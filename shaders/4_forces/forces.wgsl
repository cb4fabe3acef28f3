// Adds up each node's force: repulsion, attraction, gravity and the spring model's shake.
//
// uses: common/laws.wgsl, common/nodes.wgsl, common/random.wgsl, 4_forces/attraction.wgsl
// from the host: Params, State, Node, DIMENSIONS, GRAVITY_BARYCENTRE, MAX_LOOP_ITERATIONS, MOVE_LOCAL_HEAT
// from the host: ROUND_END_READY, WIDE

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> points: array<Point>;
@group(0) @binding(2) var<storage, read> nodes: array<Node>;
// Twice the neighbour's slot, and one more if the edge points there.
@group(0) @binding(3) var<storage, read> links: array<u32>;
@group(0) @binding(4) var<storage, read> weights: array<f32>;
@group(0) @binding(5) var<uniform> state: State;
@group(0) @binding(6) var<storage, read> pulls: array<vec3f>;
@group(0) @binding(7) var<storage, read> field: array<Force>;
@group(0) @binding(8) var<storage, read> heats: array<Heat>;
@group(0) @binding(9) var<storage, read_write> forces: array<Force>;

fn gravity(node: u32) -> vec3f {
    let point = points[node].position;
    let offset = select(params.gravity_centre, state.barycentre, params.gravity == GRAVITY_BARYCENTRE) - point;
    return gravity_pull(params.gravity, offset, nodes[node].mass, f32(nodes[node].degree));
}

fn shake(node: u32) -> vec3f {
    let key = hash(hash(params.seed ^ hash(state.iteration)) ^ number_of(nodes[node]));
    let bits = vec3u(hash(key), hash(key + 1u), hash(key + 2u));
    let random = vec3f(bits >> vec3u(8u)) / f32(1u << 23u) - 1.0;
    let heat = heat_or_first(heats[node], params.first_temperature);
    return random * vec3f(1.0, 1.0, f32(DIMENSIONS == 3u)) * params.shake * heat.temperature / 4.0;
}

@compute @workgroup_size(WIDE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let node = id.x;
    if node >= params.nodes || state.round_end != ROUND_END_READY {
        return;
    }
    var attraction = pull(node, 0u);
    let segments = min(last_segment(node), MAX_LOOP_ITERATIONS);
    for (var index = 1u; index <= segments; index++) {
        attraction += pulls[place_of_pull(node, index)];
    }
    var force = field[node].vector * (params.repulsion_strength * nodes[node].mass)
        + attraction * params.attraction_strength
        + gravity(node) * params.gravity_strength;
    if params.motion == MOVE_LOCAL_HEAT {
        force += shake(node);
    }
    forces[node] = Force(force, field[node].unfinished);
}
