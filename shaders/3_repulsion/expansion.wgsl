// Taylor series of the repulsion, to second order, as derived in `src/engine/solver/cpu/quadrupole.rs`.
// They hold for any law whose field is `Δ / d^POWER`.
//
// Vectors are read from buffers component by component, so that in the plane their third ones are
// never loaded.
//
// uses: common/arithmetic.wgsl, common/laws.wgsl
// from the host: DIMENSIONS, POWER, REPULSION, REPULSION_GAP
// expects of its user: `cells`, `bodies`

const SPACE = DIMENSIONS == 3u;

// A local expansion: the far field round the centre of a leaf. Derivatives are taken in units of
// the leaf's radius, which keeps them within the range of `f32`.
struct Expansion {
    centre: vec3f,
    radius: f32,
    value: vec3f,
    // The size of the node that `value` is for, and how `value` grows with that size.
    size: f32,
    by_size: vec3f,
    // First derivatives: ∂ᵢFᵢ, and then ∂ⱼFᵢ for xy, xz and yz.
    stretch: vec3f,
    shear: vec3f,
    // Second derivatives: that in x, y and z at once, and in column j, ∂ⱼ∂ⱼF.
    twist: f32,
    bend: mat3x3f,
}

fn flat(vector: vec3f) -> vec3f {
    return vec3f(vector.xy, select(0.0, vector.z, SPACE));
}

fn centre_of(cell: u32) -> vec3f {
    return flat(vec3f(cells[cell].centre.x, cells[cell].centre.y, cells[cell].centre.z));
}

fn position_of(body: u32) -> vec3f {
    return flat(vec3f(bodies[body].position.x, bodies[body].position.y, bodies[body].position.z));
}

// The product of a vector and the symmetric matrix with this diagonal and these xy, xz and yz.
fn symmetric_product(diagonal: vec3f, off: vec3f, vector: vec3f) -> vec3f {
    return flat(diagonal * vector + off.xxy * vector.yxx + select(vec3f(), off.yzz * vector.zzy, SPACE));
}

// A cell as a node sees it.
struct Source {
    // From its centre to the node, and that over the squared distance.
    delta: vec3f,
    toward: vec3f,
    mass: f32,
    // What the law multiplies `delta` by.
    factor: f32,
    // Its monopole and quadrupole at the node (M2P).
    field: vec3f,
}

fn source_at(index: u32, delta: vec3f, size: f32) -> Source {
    let cell = &cells[index];
    let power = f32(POWER);
    let square = softened(dot(delta, delta));
    let toward = delta * (1.0 / square);
    let variance = flat(vec3f(cell.variance.x, cell.variance.y, cell.variance.z));
    let bent = symmetric_product(variance, vec3f(cell.covariance.x, cell.covariance.y, cell.covariance.z), toward);
    let trace = variance.x + variance.y + variance.z;
    let along = 1.0 - power / 2.0 * trace * (1.0 / square) + power * (power + 2.0) / 2.0 * dot(bent, toward);
    let factor = repulsion_factor(square, size + cell.mean_size);
    let mass = cell.mass;
    return Source(delta, toward, mass, factor, mass * factor * (along * delta - power * bent));
}

// Adds a far cell to an expansion (M2L).
fn with_source(before: Expansion, source: Source) -> Expansion {
    var sum = before;
    let power = f32(POWER);
    let strength = source.mass * source.factor;
    let outward = source.toward * sum.radius;
    let pulled = power * strength * source.delta;
    sum.value += source.field;
    sum.stretch += flat(strength * sum.radius - pulled * outward);
    sum.shear -= pulled.xxy * outward.yzz;
    let curved = (power + 2.0) * pulled;
    let traced = power * strength * sum.radius * outward;
    sum.bend[0] += curved * outward.x * outward.x - traced * vec3f(3.0, 1.0, 1.0);
    sum.bend[1] += curved * outward.y * outward.y - traced * vec3f(1.0, 3.0, 1.0);
    if SPACE {
        sum.bend[2] += curved * outward.z * outward.z - traced * vec3f(1.0, 1.0, 3.0);
        sum.twist += curved.x * outward.y * outward.z;
    }
    if REPULSION == REPULSION_GAP {
        // The factor is 1 / gap², and the gap shrinks as the node grows.
        sum.by_size += 2.0 * sqrt(source.factor) * source.field;
    }
    return sum;
}

// The field of an expansion at one of its leaf's nodes (L2P).
fn field_at(series: Expansion, point: vec3f, size: f32) -> vec3f {
    let offset = flat(point - series.centre) * share(1.0, series.radius);
    let own_axis = vec3f(series.bend[0].x, series.bend[1].y, series.bend[2].z);
    let mixed = offset * (offset * series.bend - own_axis * offset) + series.twist * offset.yxx * offset.zzy;
    return flat(series.value + series.by_size * (size - series.size)
        + symmetric_product(series.stretch, series.shear, offset)
        + series.bend * (offset * offset) / 2.0 + mixed);
}
