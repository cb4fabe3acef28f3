// The second half of a reduction: one workgroup sums what each tile left in `partials`.
//
// uses: common/reduce.wgsl
// from the host: REDUCE_LANES
// expects of its user: `params`, `partials`

fn sum_of_tiles(lane: u32) -> vec4f {
    var sums = vec4f();
    for (var tile = lane; tile < params.tiles; tile += REDUCE_LANES) {
        sums += partials[tile];
    }
    return workgroup_sum(lane, sums);
}
