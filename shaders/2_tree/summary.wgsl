// What is known of a run of bodies, and how two runs combine.
//
// uses: common/arithmetic.wgsl

struct Summary {
    centre: vec3f,
    mass: f32,
    variance: vec3f,
    mean_size: f32,
    covariance: vec3f,
    max_size: f32,
    low: vec3f,
    first: u32,
    high: vec3f,
    end: u32,
}

// Every term is a weighted mean, so nothing cancels however far from the origin the bodies are.
fn merge(a: Summary, b: Summary) -> Summary {
    let mass = a.mass + b.mass;
    let of_a = share(a.mass, mass);
    let of_b = share(b.mass, mass);
    let between = b.centre - a.centre;
    return Summary(
        select(a.centre + of_b * between, b.centre - of_a * between, of_b > of_a),
        mass,
        of_a * a.variance + of_b * b.variance + of_a * of_b * between * between,
        of_a * a.mean_size + of_b * b.mean_size,
        of_a * a.covariance + of_b * b.covariance + of_a * of_b * between.xxy * between.yzz,
        max(a.max_size, b.max_size),
        min(a.low, b.low),
        min(a.first, b.first),
        max(a.high, b.high),
        max(a.end, b.end),
    );
}

// The share of the opening ratio that a cell is allowed: less for the heavy ones, from which
// most of the error comes.
fn opening_share(mass: f32, light: f32, least: f32) -> f32 {
    return clamp(sqrt(sqrt(sqrt(share(light, max(mass, light))))), least, 1.0);
}
