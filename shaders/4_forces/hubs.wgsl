// Sums the rest of each long row, one invocation for each segment after the first.
//
// uses: 4_forces/attraction.wgsl
// from the host: Params, Node, WIDE

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> positions: array<vec4f>;
@group(0) @binding(2) var<storage, read> nodes: array<Node>;
// Twice the neighbour's number, and one more if the edge points there.
@group(0) @binding(3) var<storage, read> links: array<u32>;
@group(0) @binding(4) var<storage, read> weights: array<f32>;
// A node, and where in its row the segment starts.
@group(0) @binding(5) var<storage, read> segments: array<vec2u>;
@group(0) @binding(6) var<storage, read_write> pulls: array<vec4f>;

@compute @workgroup_size(WIDE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x < params.segments {
        pulls[id.x] = vec4f(pull(segments[id.x].x, segments[id.x].y), 0.0);
    }
}
