// Reads 16 bytes from a random place for each invocation, as an edge to a far node does.
//
// uses: common/random.wgsl
// from the host: WIDE

@group(0) @binding(0) var<storage, read> original: array<vec4f>;
@group(0) @binding(1) var<storage, read_write> copied: array<vec4f>;

@compute @workgroup_size(WIDE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    // The length is a power of two.
    copied[id.x] = original[hash(id.x) & (arrayLength(&original) - 1u)];
}
