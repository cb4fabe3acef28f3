// Does next to nothing, but must wait for the dispatch before it, as every pass does.

@group(0) @binding(0) var<storage, read_write> copied: array<vec4f>;

@compute @workgroup_size(1)
fn main() {
    copied[0].x += 1.0;
}
