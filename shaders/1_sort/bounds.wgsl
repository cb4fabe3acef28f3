// Finds the box round each tile of nodes.
//
// uses: common/nodes.wgsl, common/tiles.wgsl, 1_sort/box.wgsl
// from the host: Params, REDUCE_LANES

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> positions: array<Point>;
@group(0) @binding(2) var<storage, read_write> partials: array<Box>;

@compute @workgroup_size(REDUCE_LANES)
fn main(@builtin(workgroup_id) tile: vec3u, @builtin(local_invocation_index) lane: u32) {
    var box = empty_box();
    let own = tile_at(tile.x);
    for (var at = lane; at < own.length; at += REDUCE_LANES) {
        let node = own.first + at;
        let point = positions[node].position;
        box = unite(box, Box(-point, point));
    }
    box = workgroup_box(lane, box);
    if lane == 0u {
        partials[tile.x] = box;
    }
}
