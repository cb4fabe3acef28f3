// Radix sort, first of three passes for each digit: counts the digits in each tile of keys.
//
// uses: common/keys.wgsl, common/tiles.wgsl
// from the host: Params, RADIX, SORT_LANES

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<uniform> place: u32;
@group(0) @binding(2) var<storage, read> keys: array<Key>;
// One row for each tile, with one count for each digit.
@group(0) @binding(3) var<storage, read_write> counts: array<u32>;

var<workgroup> histogram: array<atomic<u32>, RADIX>;

@compute @workgroup_size(SORT_LANES)
fn main(@builtin(workgroup_id) tile: vec3u, @builtin(local_invocation_index) lane: u32) {
    for (var digit = lane; digit < RADIX; digit += SORT_LANES) {
        atomicStore(&histogram[digit], 0u);
    }
    workgroupBarrier();
    let own = tile_at(tile.x);
    for (var at = lane; at < own.length; at += SORT_LANES) {
        atomicAdd(&histogram[digit_of(keys[own.first + at], place)], 1u);
    }
    workgroupBarrier();
    for (var digit = lane; digit < RADIX; digit += SORT_LANES) {
        counts[tile.x * RADIX + digit] = atomicLoad(&histogram[digit]);
    }
}
