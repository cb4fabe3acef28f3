// Gathers the few numbers that settling is judged by, so that the host need not read all positions.
//
// uses: common/nodes.wgsl
// from the host: NARROW

@group(0) @binding(0) var<storage, read> positions: array<Point>;
@group(0) @binding(1) var<storage, read> pairs: array<Pair>;
@group(0) @binding(2) var<storage, read> picks: array<u32>;
@group(0) @binding(3) var<storage, read_write> lengths: array<f32>;
@group(0) @binding(4) var<storage, read_write> points: array<Point>;

struct Pair {
    @align(8) one: u32,
    other: u32,
}

@compute @workgroup_size(NARROW)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x < arrayLength(&pairs) {
        lengths[id.x] = distance(positions[pairs[id.x].one].position, positions[pairs[id.x].other].position);
    }
    if id.x < arrayLength(&picks) {
        points[id.x] = positions[picks[id.x]];
    }
}
