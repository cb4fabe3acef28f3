// Stands in for the sort, the tree and the repulsion, at a step that keeps the far field.
//
// The near field here is that of the bodies beside a body in the last Morton order, within its
// workgroup. The last step's is taken off the field, and this step's is added. The rest stays.
//
// uses: common/keys.wgsl, common/laws.wgsl, common/nodes.wgsl
// from the host: Params, State, Node, BESIDE, ROUND_END_READY, WIDE

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<uniform> state: State;
@group(0) @binding(2) var<storage, read> keys: array<Key>;
@group(0) @binding(3) var<storage, read> nodes: array<Node>;
@group(0) @binding(4) var<storage, read> positions: array<Point>;
// They still hold the positions that the field was last summed for.
@group(0) @binding(5) var<storage, read_write> points: array<Point>;
@group(0) @binding(6) var<storage, read_write> field: array<Force>;

// Each lane's position and mass, as they were and as they are.
var<workgroup> before: array<vec4f, WIDE>;
var<workgroup> now: array<vec4f, WIDE>;

fn push(on: vec4f, by: vec4f) -> vec3f {
    let delta = on.xyz - by.xyz;
    return delta * (by.w * repulsion_factor(softened(dot(delta, delta)), 0.0));
}

fn change_in_near_field(lane: u32) -> vec3f {
    // At a workgroup's ends the window slides inward, so every lane sums as many.
    let first = clamp(lane, BESIDE, WIDE - BESIDE - 1u) - BESIDE;
    var change = vec3f();
    for (var other = first; other <= first + 2u * BESIDE; other++) {
        change += push(now[lane], now[other]) - push(before[lane], before[other]);
    }
    return change;
}

@compute @workgroup_size(WIDE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
    let is_body = id.x < params.nodes;
    var node = 0u;
    var point = Point();
    // Spare lanes have no mass.
    var old = vec4f();
    if is_body {
        node = node_of(keys[id.x]);
        point = positions[number_of(nodes[node])];
        old = vec4f(points[node].position, nodes[node].mass);
    }
    before[lane] = old;
    now[lane] = vec4f(point.position, old.w);
    workgroupBarrier();
    // After an unfinished walk or an overflow, the field must stay as it is, so that nothing moves.
    if is_body && state.round_end == ROUND_END_READY {
        points[node] = point;
        field[node].vector += change_in_near_field(lane);
    }
}
