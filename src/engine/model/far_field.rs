//! How long the far field may be kept.
//!
//! It changes slowly, so while a large drawing settles, a solver works it out at only some steps. At
//! the others it sums only the near field, and adds the rest as it was.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FarField {
    /// It is worked out at one step in this many...
    pub period: u64,
    /// ...and from this iteration on at every step.
    pub kept_until: u64,
}

impl FarField {
    pub const FRESH: Self = Self { period: 1, kept_until: 0 };
    /// A graph of fewer nodes settles soon enough with the whole repulsion at every step.
    pub const KEPT_FROM_NODES: usize = 50_000;
    /// Whoever chooses a smaller theta wants accuracy more than speed.
    pub const KEPT_FROM_THETA: f32 = 0.8;
    /// That of a short-range law goes stale soon.
    pub const SHORT_RANGE_PERIOD: u64 = 3;

    pub const fn every(period: u64) -> Self {
        Self { period, kept_until: u64::MAX }
    }

    pub fn is_kept_at(self, iteration: u64) -> bool {
        iteration < self.kept_until
    }

    /// Whether it has to be worked out for this step.
    pub fn is_due(self, iteration: u64) -> bool {
        !self.is_kept_at(iteration) || iteration.is_multiple_of(self.period)
    }
}
