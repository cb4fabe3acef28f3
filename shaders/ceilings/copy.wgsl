// Copies a buffer, which is the fastest that a device moves bytes.
//
// from the host: WIDE

@group(0) @binding(0) var<storage, read> original: array<vec4f>;
@group(0) @binding(1) var<storage, read_write> copied: array<vec4f>;

@compute @workgroup_size(WIDE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    copied[id.x] = original[id.x];
}
