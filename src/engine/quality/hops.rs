//! How well drawn distances follow the number of hops between nodes.

use rayon::prelude::*;

use super::{Quality, finite};
use crate::engine::support::square;

/// Searches start from as many nodes as this many steps along edges allow...
const STEPS: usize = 100_000_000;
/// ...and from no fewer than this.
const MIN_SOURCES: usize = 48;

/// Sums over connected pairs, with `h` their hops, `d` their distance and `r = d / h`.
#[derive(Default)]
pub(super) struct HopSums {
    count: f64,
    h: f64,
    hh: f64,
    d: f64,
    dd: f64,
    hd: f64,
    r: f64,
    rr: f64,
}

impl HopSums {
    fn of(h: f64, d: f64) -> Self {
        Self { count: 1.0, h, hh: h * h, d, dd: d * d, hd: h * d, r: d / h, rr: square(d / h) }
    }

    fn plus(self, other: Self) -> Self {
        Self {
            count: self.count + other.count,
            h: self.h + other.h,
            hh: self.hh + other.hh,
            d: self.d + other.d,
            dd: self.dd + other.dd,
            hd: self.hd + other.hd,
            r: self.r + other.r,
            rr: self.rr + other.rr,
        }
    }

    pub fn correlation(&self) -> Option<f64> {
        let spread = |squares: f64, sum: f64| {
            Some(self.count * squares - sum * sum).filter(|&spread| spread > 1e-12 * sum * sum)
        };
        let spreads = spread(self.hh, self.h)? * spread(self.dd, self.d)?;
        finite(((self.count * self.hd - self.h * self.d) / spreads.sqrt()).clamp(-1.0, 1.0))
    }

    /// The best scale is `Σr / Σr²`, which leaves this.
    pub fn stress(&self) -> Option<f64> {
        finite(1.0 - self.r * self.r / (self.count * self.rr)).map(|stress| stress.max(0.0))
    }
}

impl Quality<'_> {
    /// The Pearson correlation of hop count with drawn distance, over connected pairs. A folded
    /// mesh scores low.
    pub fn distance_correlation(&self) -> Option<f64> {
        self.hop_sums().correlation()
    }

    /// The mean of `(s·d − hops)² / hops²` over connected pairs, at the best scale `s`. Lower is
    /// better.
    pub fn stress(&self) -> Option<f64> {
        self.hop_sums().stress()
    }

    pub(super) fn hop_sums(&self) -> HopSums {
        let steps_of_one = self.graph.csr.links.len() + self.positions.len() + 1;
        let sources = self.linked_nodes((STEPS / steps_of_one).max(MIN_SOURCES));
        let sums: Vec<_> = sources.into_par_iter().map(|source| self.search_from(source)).collect();
        sums.into_iter().fold(HopSums::default(), HopSums::plus)
    }

    fn search_from(&self, source: usize) -> HopSums {
        let rings = self.graph.csr.rings(source).zip(1u32..);
        rings.fold(HopSums::default(), |sums, (ring, hops)| {
            let distances = ring.into_iter().map(|node| self.positions.distance(source, node));
            distances.map(|d| HopSums::of(hops.into(), d)).fold(sums, HopSums::plus)
        })
    }
}
