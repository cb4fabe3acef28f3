//! Tells when a drawing has stopped changing.
use crate::Positions;
use crate::solver::Scene;
#[derive(Default)]
pub(super) struct Settling {}
impl Settling {
    pub const EVERY: u64 = 10;
    pub fn observe(&mut self, _: &Positions, _: Scene<'_>) -> bool {
        false
    }
}
