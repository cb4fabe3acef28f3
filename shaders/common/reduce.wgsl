// Reductions over a workgroup of REDUCE_LANES, always in the same order.
//
// from the host: REDUCE_LANES

var<workgroup> reduction: array<vec4f, REDUCE_LANES>;

fn workgroup_reduce(lane: u32, value: vec4f, take_max: bool) -> vec4f {
    // An earlier reduction's result may still be being read.
    workgroupBarrier();
    reduction[lane] = value;
    for (var half = REDUCE_LANES / 2u; half > 0u; half /= 2u) {
        workgroupBarrier();
        if lane < half {
            let a = reduction[lane];
            let b = reduction[lane + half];
            reduction[lane] = select(a + b, max(a, b), take_max);
        }
    }
    workgroupBarrier();
    return reduction[0];
}

fn workgroup_sum(lane: u32, value: vec4f) -> vec4f {
    return workgroup_reduce(lane, value, false);
}

fn workgroup_max(lane: u32, value: vec3f) -> vec3f {
    return workgroup_reduce(lane, vec4f(value, 0.0), true).xyz;
}
