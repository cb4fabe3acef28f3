// Divisions that round up, or that make no NaN.

fn div_ceil(count: u32, size: u32) -> u32 {
    return (count + size - 1u) / size;
}

// `part / whole`, or zero where there is nothing to divide by.
fn share(part: f32, whole: f32) -> f32 {
    return select(0.0, part / max(whole, 1e-30), whole > 1e-30);
}

fn direction(vector: vec3f) -> vec3f {
    return vector * share(1.0, length(vector));
}
