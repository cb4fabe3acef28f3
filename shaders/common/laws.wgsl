// The force laws of `src/engine/model/laws.rs`.
//
// uses: common/arithmetic.wgsl
// from the host: ATTRACTION, ATTRACTION_LINEAR, ATTRACTION_LIN_LOG, ATTRACTION_QUADRATIC
// from the host: ATTRACTION_SPRING, ATTRACTION_STUDENT, GRAVITY_BARYCENTRE, GRAVITY_CUBIC
// from the host: GRAVITY_STRONG, OVERLAP_PUSH, REPULSION, REPULSION_GAP, REPULSION_INVERSE_SQUARE
// from the host: REPULSION_STUDENT, SOFTENING
// expects of its user: `params`

// Fast math may drop a tiny term from a sum, so the least squared distance is set by `max`.
fn softened(square: f32) -> f32 {
    return max(square + select(0.0, params.softening, REPULSION == REPULSION_STUDENT), SOFTENING);
}

// What the offset from a unit mass is multiplied by. `square` is the softened squared distance,
// and `radii` the sum of the two nodes' radii.
fn repulsion_factor(square: f32, radii: f32) -> f32 {
    switch REPULSION {
        case REPULSION_INVERSE_SQUARE: { return inverseSqrt(square) / square; }
        case REPULSION_STUDENT: {
            let inverse = 1.0 / square;
            return inverse * inverse;
        }
        case REPULSION_GAP: {
            let gap = sqrt(square) - radii;
            let apart = select(0.0, 1.0 / max(gap * gap, SOFTENING), gap > 0.0);
            return select(apart, OVERLAP_PUSH, gap < 0.0);
        }
        default: { return 1.0 / square; }
    }
}

// What the offset along an edge is multiplied by, where `d` is its length or its gap in the
// law's own unit.
fn attraction_factor(d: f32) -> f32 {
    if (ATTRACTION != ATTRACTION_LINEAR || REPULSION == REPULSION_GAP) && d <= 0.0 {
        return 0.0;
    }
    switch ATTRACTION {
        case ATTRACTION_LIN_LOG: { return log(1.0 + d) / d; }
        case ATTRACTION_SPRING: { return log(d) / d; }
        case ATTRACTION_QUADRATIC: { return d; }
        case ATTRACTION_STUDENT: { return 1.0 / (1.0 + d * d) + params.spring_share; }
        default: { return 1.0; }
    }
}

// The pull on a node whose centre of gravity is `offset` away.
fn gravity_pull(law: u32, offset: vec3f, mass: f32, degree: f32) -> vec3f {
    switch law {
        case GRAVITY_STRONG: { return offset * mass; }
        case GRAVITY_CUBIC: { return offset * (mass * dot(offset, offset)); }
        case GRAVITY_BARYCENTRE: { return offset * (1.0 + degree / 3.0); }
        default: { return direction(offset) * mass; }
    }
}
