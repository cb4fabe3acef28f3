// The Barnes-Hut walk. One invocation serves four neighbouring nodes, one in each component of
// its vectors, so that whatever it loads is used four times.
//
// A walk stops when its budget is spent, and a later dispatch takes it up again. Vectors are
// read component by component, so that in the plane their third ones are never loaded.

struct Walk {
    // Which step's tree `cursor` belongs to.
    stamp: u32,
    cursor: u32,
    interactions: u32,
}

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

// A vector for each of the four nodes.
struct Four {
    x: vec4f,
    y: vec4f,
    z: vec4f,
}

var<private> own: Four;
var<private> own_sizes: vec4f;
var<private> sum: Four;

fn offsets_from(point: vec3f) -> Four {
    return Four(own.x - point.x, own.y - point.y, select(vec4f(), own.z - point.z, SPACE));
}

fn dots(a: Four, b: Four) -> vec4f {
    if SPACE {
        return a.x * b.x + a.y * b.y + a.z * b.z;
    }
    return a.x * b.x + a.y * b.y;
}

fn add(vectors: Four, factor: vec4f) {
    sum.x += vectors.x * factor;
    sum.y += vectors.y * factor;
    if SPACE {
        sum.z += vectors.z * factor;
    }
}

// What the offset from a unit mass of radius `size` is multiplied by.
fn falloff(square: vec4f, size: f32) -> vec4f {
    if REPULSION == GAP {
        let gap = sqrt(square) - own_sizes - size;
        let apart = select(vec4f(), 1.0 / max(gap * gap, vec4f(SOFTENING)), gap > vec4f());
        return select(apart, vec4f(OVERLAP_PUSH), gap < vec4f());
    }
    if REPULSION == INVERSE_SQUARE {
        return inverseSqrt(square) / square;
    }
    return 1.0 / square;
}

fn add_body(at: u32) {
    let delta = offsets_from(vec3f(bodies[at].x, bodies[at].y, bodies[at].z));
    let square = max(dots(delta, delta), vec4f(SOFTENING));
    add(delta, bodies[at].w * falloff(square, sizes[at]));
}

// Taylor's series of `Δ / d^power` about the region's centre, to second order.
fn add_region(index: u32, delta: Four, square: vec4f) {
    let power = select(2.0, 3.0, REPULSION == INVERSE_SQUARE);
    let v = vec3f(regions[index].variance.x, regions[index].variance.y, regions[index].variance.z);
    let c = vec3f(regions[index].covariance.x, regions[index].covariance.y, regions[index].covariance.z);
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
    let strength = regions[index].mass * falloff(square, regions[index].mean_size);
    add(delta, strength * along);
    add(bent, strength * -power);
}

@compute @workgroup_size(NARROW)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let first = 4u * id.x;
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
    let at = min(first + vec4u(0u, 1u, 2u, 3u), vec4u(params.nodes - 1u));
    let points = transpose(mat4x4f(bodies[at.x], bodies[at.y], bodies[at.z], bodies[at.w]));
    own = Four(points[0], points[1], points[2]);
    if REPULSION == GAP {
        own_sizes = vec4f(sizes[at.x], sizes[at.y], sizes[at.z], sizes[at.w]);
    }

    var trips = 0u;
    while walk.cursor != DONE && trips < params.walk_budget {
        // Walking on until a leaf has to be opened lets the invocations open theirs together.
        var leaf = vec2u();
        while leaf.y == 0u && walk.cursor != DONE && trips < params.walk_budget {
            let index = walk.cursor;
            let delta = offsets_from(vec3f(regions[index].centre.x, regions[index].centre.y, regions[index].centre.z));
            let square = dots(delta, delta);
            let reach = regions[index].reach + own_sizes;
            walk.cursor = regions[index].next;
            if all(reach * reach <= params.opening_ratio * params.opening_ratio * square) {
                add_region(index, delta, max(square, vec4f(SOFTENING)));
                walk.interactions++;
            } else {
                leaf = vec2u(regions[index].first, regions[index].end);
                walk.cursor = select(walk.cursor, leaf.x, leaf.y == 0u);
            }
            trips++;
        }
        for (var body = leaf.x; body < leaf.y; body++) {
            add_body(body);
        }
        let pairs = max(leaf.x, leaf.y) - leaf.x;
        walk.interactions += pairs;
        // Entering and leaving the loops count as trips too.
        trips += pairs + 3u;
    }

    walks[id.x] = walk;
    let sums = transpose(mat3x4f(sum.x, sum.y, sum.z));
    for (var lane = 0u; lane < min(4u, params.nodes - first); lane++) {
        let node = node_of(keys[first + lane]);
        let earlier = select(vec3f(), field[node].xyz, resumed);
        field[node] = vec4f(earlier + sums[lane], f32(walk.cursor != DONE));
    }
}
