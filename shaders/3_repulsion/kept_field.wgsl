// Stands in for the sort, the tree and the repulsion, at a step that keeps the far field.
//
// The near field here is that of the bodies beside a body in the last Morton order, within its
// workgroup. The last step's is taken off the field, and this step's is added. The rest stays.
//
// uses: common/keys.wgsl, common/laws.wgsl, common/nodes.wgsl, common/slots.wgsl
// from the host: Params, State, Node, BESIDE, ROUND_END_READY, WIDE

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<uniform> state: State;
@group(0) @binding(2) var<storage, read> keys: array<Key>;
@group(0) @binding(3) var<storage, read> nodes: array<Node>;
@group(0) @binding(4) var<storage, read> positions: array<Point>;
// They still hold the positions that the field was last summed for.
@group(0) @binding(5) var<storage, read_write> points: array<Point>;
@group(0) @binding(6) var<storage, read_write> field: array<Force>;

// Each lane's position and mass, as they were and as they are. `before` is later used again.
var<workgroup> before: array<vec4f, WIDE>;
var<workgroup> now: array<vec4f, WIDE>;

// A far field that is this small a share of the near one has been lost to rounding.
const LOST = 1e-5;

fn push(on: vec4f, by: vec4f) -> vec3f {
    let delta = on.xyz - by.xyz;
    return delta * (by.w * repulsion_factor(softened(dot(delta, delta)), 0.0));
}

// At a workgroup's ends the window slides inward, so every lane has as many beside it.
fn first_beside(lane: u32) -> u32 {
    return clamp(lane, BESIDE, WIDE - BESIDE - 1u) - BESIDE;
}

// The far field is smooth, so a body that has lost its own takes the mean of those beside it.
fn borrowed_far_field(lane: u32) -> vec3f {
    var sum = vec4f();
    for (var beside = 0u; beside <= 2u * BESIDE; beside++) {
        sum += before[first_beside(lane) + beside];
    }
    return sum.xyz / max(sum.w, 1.0);
}

@compute @workgroup_size(WIDE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
    // After an unfinished traversal or an overflow, the field must stay as it is.
    if state.round_end != ROUND_END_READY {
        return;
    }
    let is_body = id.x < params.nodes;
    var node = 0u;
    var point = Point();
    var whole = vec3f();
    // Spare lanes have no mass.
    var old = vec4f();
    if is_body {
        node = node_of(keys[id.x]);
        point = point_for(node);
        whole = field[node].vector;
        old = vec4f(points[node].position, nodes[node].mass);
    }
    before[lane] = old;
    now[lane] = vec4f(point.position, old.w);
    workgroupBarrier();
    var near_before = vec3f();
    var near_now = vec3f();
    for (var beside = 0u; beside <= 2u * BESIDE; beside++) {
        near_before += push(old, before[first_beside(lane) + beside]);
        near_now += push(now[lane], now[first_beside(lane) + beside]);
    }
    var far = whole - near_before;
    let is_lost = length(far) < LOST * length(near_before);
    workgroupBarrier();
    before[lane] = select(vec4f(far, 1.0), vec4f(), is_lost || !is_body);
    workgroupBarrier();
    if is_body {
        if is_lost {
            far = borrowed_far_field(lane);
        }
        points[node] = point;
        field[node].vector = far + near_now;
    }
}
