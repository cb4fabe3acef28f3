// Sums the rest of each long row, one invocation for each segment after the first.

// A node, and where in its row the segment starts.
@group(0) @binding(5) var<storage, read> segments: array<vec2u>;
@group(0) @binding(6) var<storage, read_write> pulls: array<vec4f>;

@compute @workgroup_size(WIDE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x < params.segments {
        pulls[id.x] = vec4f(pull(segments[id.x].x, segments[id.x].y), 0.0);
    }
}
