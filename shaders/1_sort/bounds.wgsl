// Finds the box round each tile of nodes.
//
// uses: common/reduce.wgsl
// from the host: Params, MAX_COORDINATE, REDUCE_LANES

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> positions: array<vec4f>;
// For each tile, its negated low corner and its high corner, so that both reduce by `max`.
@group(0) @binding(2) var<storage, read_write> partials: array<vec4f>;

@compute @workgroup_size(REDUCE_LANES)
fn main(@builtin(workgroup_id) tile: vec3u, @builtin(local_invocation_index) lane: u32) {
    var below = vec4f(-MAX_COORDINATE);
    var above = below;
    for (var node = tile.x * params.tile_length + lane; node < min(params.nodes, (tile.x + 1u) * params.tile_length); node += REDUCE_LANES) {
        below = max(below, -positions[node]);
        above = max(above, positions[node]);
    }
    below = workgroup_max(lane, below);
    above = workgroup_max(lane, above);
    if lane == 0u {
        partials[2u * tile.x] = below;
        partials[2u * tile.x + 1u] = above;
    }
}
