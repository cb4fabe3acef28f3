// The Barnes-Hut walk. It needs no stack, since each region says where to go on once it is done
// with. A region that passes the opening criterion acts through its quadrupole (M2P), and a leaf
// that does not acts pair by pair (P2P).
//
// One invocation serves eight neighbouring nodes, as two halves with a node in each component of
// their vectors, so that whatever it loads is used eight times.
//
// A walk stops when its budget is spent, and a later dispatch takes it up again. Vectors are
// read component by component, so that in the plane their third ones are never loaded.

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<uniform> state: State;
@group(0) @binding(2) var<storage, read> keys: array<Key>;
@group(0) @binding(3) var<storage, read> bodies: array<vec4f>;
@group(0) @binding(4) var<storage, read> sizes: array<f32>;
@group(0) @binding(5) var<storage, read> regions: array<Region>;
@group(0) @binding(6) var<storage, read_write> walks: array<Walk>;
// For each node, the repulsion over its mass and the strength. `w` is 1 while it is unfinished.
@group(0) @binding(7) var<storage, read_write> field: array<vec4f>;

const SPACE = DIMENSIONS == 3u;

// A vector for each of four nodes.
struct Four {
    x: vec4f,
    y: vec4f,
    z: vec4f,
}

struct Half {
    points: Four,
    sizes: vec4f,
    sum: Four,
}

fn load_half(first: u32) -> Half {
    let at = min(first + vec4u(0u, 1u, 2u, 3u), vec4u(params.nodes - 1u));
    let points = transpose(mat4x4f(bodies[at.x], bodies[at.y], bodies[at.z], bodies[at.w]));
    let own_sizes = select(vec4f(), vec4f(sizes[at.x], sizes[at.y], sizes[at.z], sizes[at.w]), REPULSION == REPULSION_GAP);
    return Half(Four(points[0], points[1], points[2]), own_sizes, Four());
}

fn store_half(half: Half, first: u32, resumed: bool, unfinished: bool) {
    let sums = transpose(mat3x4f(half.sum.x, half.sum.y, half.sum.z));
    for (var at = first; at < min(first + 4u, params.nodes); at++) {
        let node = node_of(keys[at]);
        field[node] = vec4f(select(vec3f(), field[node].xyz, resumed) + sums[at - first], f32(unfinished));
    }
}

fn offsets(half: Half, point: vec3f) -> Four {
    return Four(half.points.x - point.x, half.points.y - point.y, select(vec4f(), half.points.z - point.z, SPACE));
}

fn dots(a: Four, b: Four) -> vec4f {
    if SPACE {
        return a.x * b.x + a.y * b.y + a.z * b.z;
    }
    return a.x * b.x + a.y * b.y;
}

fn add_scaled(sum: Four, vectors: Four, factor: vec4f) -> Four {
    return Four(sum.x + vectors.x * factor, sum.y + vectors.y * factor, select(vec4f(), sum.z + vectors.z * factor, SPACE));
}

fn is_far(half: Half, centre: vec3f, region_reach: f32) -> bool {
    let delta = offsets(half, centre);
    let reach = region_reach + half.sizes;
    return all(reach * reach <= params.opening_ratio * params.opening_ratio * dots(delta, delta));
}

fn with_body(half: Half, point: vec3f, mass: f32, size: f32) -> Four {
    let delta = offsets(half, point);
    return add_scaled(half.sum, delta, mass * repulsion_factor(softened(dots(delta, delta)), half.sizes + size));
}

// Taylor's series of `Δ / d^power` about a region's centre, to second order, as derived in
// `src/solver/cpu/quadrupole.rs`. `v` and `c` are the region's variance and covariance.
fn with_region(half: Half, centre: vec3f, mass: f32, size: f32, v: vec3f, c: vec3f) -> Four {
    let power = f32(POWER);
    let delta = offsets(half, centre);
    let square = softened(dots(delta, delta));
    let inverse = 1.0 / square;
    let toward = Four(delta.x * inverse, delta.y * inverse, delta.z * inverse);
    var bent = Four(v.x * toward.x + c.x * toward.y, c.x * toward.x + v.y * toward.y, vec4f());
    var trace = v.x + v.y;
    if SPACE {
        bent.x += c.y * toward.z;
        bent.y += c.z * toward.z;
        bent.z = c.y * toward.x + c.z * toward.y + v.z * toward.z;
        trace += v.z;
    }
    let along = 1.0 - power / 2.0 * trace * inverse + power * (power + 2.0) / 2.0 * dots(bent, toward);
    let strength = mass * repulsion_factor(square, half.sizes + size);
    return add_scaled(add_scaled(half.sum, delta, strength * along), bent, strength * -power);
}

@compute @workgroup_size(NARROW)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let first = NODES_PER_WALK * id.x;
    if first >= params.nodes {
        return;
    }
    let stamp = params.epoch + state.iteration;
    var walk = walks[id.x];
    let resumed = walk.stamp == stamp;
    if !resumed {
        walk = Walk(stamp, 0u, 0u);
    } else if walk.cursor == DONE {
        return;
    }
    var lower = load_half(first);
    var upper = load_half(first + 4u);

    var trips = 0u;
    while walk.cursor != DONE && trips < params.walk_budget {
        // Walking on until a leaf has to be opened lets the invocations open theirs together.
        var leaf = vec2u();
        while leaf.y == 0u && walk.cursor != DONE && trips < params.walk_budget {
            let region = &regions[walk.cursor];
            let centre = vec3f(region.centre.x, region.centre.y, region.centre.z);
            let reach = region.reach;
            walk.cursor = region.next;
            if is_far(lower, centre, reach) & is_far(upper, centre, reach) {
                let v = vec3f(region.variance.x, region.variance.y, region.variance.z);
                let c = vec3f(region.covariance.x, region.covariance.y, region.covariance.z);
                let mass = region.mass;
                let size = region.mean_size;
                lower.sum = with_region(lower, centre, mass, size, v, c);
                upper.sum = with_region(upper, centre, mass, size, v, c);
                walk.interactions++;
            } else {
                leaf = vec2u(region.first, region.end);
                walk.cursor = select(walk.cursor, leaf.x, leaf.y == 0u);
            }
            trips++;
        }
        for (var body = leaf.x; body < leaf.y; body++) {
            let point = vec3f(bodies[body].x, bodies[body].y, bodies[body].z);
            let mass = bodies[body].w;
            let size = sizes[body];
            lower.sum = with_body(lower, point, mass, size);
            upper.sum = with_body(upper, point, mass, size);
        }
        let pairs = max(leaf.x, leaf.y) - leaf.x;
        walk.interactions += pairs;
        // Entering and leaving the loops count as trips too.
        trips += pairs + 3u;
    }

    walks[id.x] = walk;
    store_half(lower, first, resumed, walk.cursor != DONE);
    store_half(upper, first + 4u, resumed, walk.cursor != DONE);
}
