// Radix sort, second pass: replaces each digit's counts by their prefix sums over the tiles, and
// notes the digit's total. A workgroup has SCAN_DIGITS digits, and cuts each into RUNS runs.
//
// uses: common/arithmetic.wgsl, common/tiles.wgsl
// from the host: Params, RADIX, SCAN_DIGITS

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> counts: array<u32>;
@group(0) @binding(2) var<storage, read_write> totals: array<u32>;

const RUNS = 16u;

var<workgroup> run_sums: array<array<u32, SCAN_DIGITS>, RUNS>;

@compute @workgroup_size(SCAN_DIGITS, RUNS)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_id) local: vec3u) {
    let digit = id.x;
    let run_length = div_ceil(tile_count(), RUNS);
    let first = local.y * run_length;
    let end = min(tile_count(), first + run_length);
    var own = 0u;
    for (var tile = first; tile < end; tile++) {
        own += counts[tile * RADIX + digit];
    }
    run_sums[local.y][local.x] = own;
    workgroupBarrier();

    var sum = 0u;
    for (var run = 0u; run < local.y; run++) {
        sum += run_sums[run][local.x];
    }
    for (var tile = first; tile < end; tile++) {
        let count = counts[tile * RADIX + digit];
        counts[tile * RADIX + digit] = sum;
        sum += count;
    }
    if local.y == RUNS - 1u {
        totals[digit] = sum;
    }
}
