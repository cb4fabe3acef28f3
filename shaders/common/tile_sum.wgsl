// The second half of a reduction: one workgroup sums what each tile left in `partials`.

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> partials: array<vec4f>;
@group(0) @binding(2) var<storage, read_write> state: State;

fn sum_of_tiles(lane: u32) -> vec4f {
    var sums = vec4f();
    for (var tile = lane; tile < params.tiles; tile += REDUCE_LANES) {
        sums += partials[tile];
    }
    return workgroup_sum(lane, sums);
}
