// Gathers the few numbers that settling is judged by, so that the host need not read all positions.
//
// from the host: NARROW

@group(0) @binding(0) var<storage, read> positions: array<vec4f>;
@group(0) @binding(1) var<storage, read> pairs: array<vec2u>;
@group(0) @binding(2) var<storage, read> picks: array<u32>;
@group(0) @binding(3) var<storage, read_write> lengths: array<f32>;
@group(0) @binding(4) var<storage, read_write> points: array<vec4f>;

@compute @workgroup_size(NARROW)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x < arrayLength(&pairs) {
        lengths[id.x] = distance(positions[pairs[id.x].x].xyz, positions[pairs[id.x].y].xyz);
    }
    if id.x < arrayLength(&picks) {
        points[id.x] = positions[picks[id.x]];
    }
}
