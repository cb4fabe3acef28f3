//! From the weights as given to those that the attraction uses.
//!
//! Gephi's speed rules have constants that suit weights near 1. Far heavier edges swing without
//! end, and far lighter ones lose to gravity. So weights outside the range in which those rules
//! are stable are [balanced](WeightRule::balanced). That is a change of unit and of power, which
//! keeps their order.

use rayon::prelude::*;

use crate::engine::graph::Csr;
use crate::engine::support::{GRAIN, hash, quantile};

/// This many weights stand for all.
const SAMPLE: usize = 4096;
/// Gephi's steps are kept while the typical weight is in this range, ...
const STABLE_TYPICAL: [f64; 2] = [0.2, 5.0];
/// ...no weight is above this, ...
const STABLE_HEAVIEST: f64 = 50.0;
/// ...and no more than a small share are below this. A few feeble edges do no harm.
const STABLE_LIGHT: f64 = 0.01;
const LIGHT_SHARE: f64 = 0.05;
/// Balanced weights lie within this factor of 1, apart from that share.
const BALANCED_SPREAD: f64 = 20.0;

/// What is known of a graph's weights, or of their inverses.
#[derive(Clone, Debug)]
pub(crate) struct WeightStatistics {
    pub lowest: f32,
    pub highest: f32,
    lowest_positive: f32,
    sample: Vec<f32>,
}

impl WeightStatistics {
    /// Those of the weights, and those of their inverses.
    pub fn of(csr: &Csr) -> [Self; 2] {
        let weights =
            csr.weights.as_deref().filter(|all| !all.is_empty()).map_or(&[1.0][..], |all| all);
        [std::convert::identity, WeightRule::inverse].map(|map| {
            let runs = weights.chunks(weights.len().div_ceil(SAMPLE)).zip(0..);
            let sample = runs.map(|(run, index)| map(run[hash(index) as usize % run.len()]));
            let none = [f32::MAX, 0.0, f32::MAX];
            let join = |a: [f32; 3], b: [f32; 3]| [a[0].min(b[0]), a[1].max(b[1]), a[2].min(b[2])];
            let each = weights.par_iter().with_min_len(GRAIN).map(|&weight| map(weight));
            let extremes =
                each.map(|weight| [weight, weight, if weight > 0.0 { weight } else { f32::MAX }]);
            let [lowest, highest, lowest_positive] = extremes.reduce(|| none, join);
            Self { lowest, highest, lowest_positive, sample: sample.collect() }
        })
    }
}

/// Turns a weight as given into the one that the attraction uses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct WeightRule {
    pub invert: bool,
    /// Then `lowest` is subtracted, the rest divided by `span`, and that raised to `power`.
    pub lowest: f32,
    pub span: f32,
    pub power: f32,
}

impl WeightRule {
    pub const IDENTITY: Self = Self { invert: false, lowest: 0.0, span: 1.0, power: 1.0 };
    pub const IGNORE: Self = Self { power: 0.0, ..Self::IDENTITY };

    pub fn inverse(weight: f32) -> f32 {
        if weight > 0.0 { weight.recip().min(f32::MAX) } else { 0.0 }
    }

    #[inline]
    pub fn apply(self, weight: f32) -> f32 {
        if self.power == 0.0 {
            return 1.0;
        }
        let weight = if self.invert { Self::inverse(weight) } else { weight };
        match (weight - self.lowest) / self.span {
            // Zero stays zero under a negative power too.
            ..=0.0 => 0.0,
            base if self.power == 1.0 => base,
            base => libm::powf(base, self.power),
        }
    }

    pub fn apply_to_all(self, csr: &Csr) -> Csr {
        if !csr.is_weighted() || self.power == 0.0 {
            csr.unweighted()
        } else if self == Self::IDENTITY {
            csr.clone()
        } else {
            csr.raised(self.power.into(), |weight| self.apply(weight).min(f32::MAX))
        }
    }

    /// This rule if Gephi's speed is stable under it. Otherwise the typical weight, which is the
    /// geometric mean, becomes 1, and a lower power draws the extremes in as far as needed.
    pub fn balanced(self, weights: &WeightStatistics) -> Self {
        let log_of_base = |weight: f32| {
            let base = (f64::from(weight) - f64::from(self.lowest)) / f64::from(self.span);
            (base > 0.0).then(|| libm::log(base))
        };
        let Some(highest) = log_of_base(weights.highest) else { return self };
        let logs: Vec<_> =
            weights.sample.iter().filter_map(|&weight| log_of_base(weight)).collect();
        let mean =
            if logs.is_empty() { highest } else { logs.iter().sum::<f64>() / logs.len() as f64 };
        let lowest = log_of_base(weights.lowest_positive)
            .unwrap_or_else(|| logs.iter().copied().fold(mean, f64::min));

        // From here on, the logarithms are those of the weights that the attraction would use.
        let power = f64::from(self.power);
        let (typical, heaviest) = (power * mean, (power * lowest).max(power * highest));
        let light = quantile(logs.iter().map(|log| power * log), LIGHT_SHARE).unwrap_or(typical);
        let [least, most] = STABLE_TYPICAL.map(libm::log);
        let is_stable = (least..=most).contains(&typical)
            && heaviest <= libm::log(STABLE_HEAVIEST)
            && light >= libm::log(STABLE_LIGHT);
        // A power that takes the weights past `f32` is a mistake to report, and not to hide.
        let overflows = power.abs() > 1.0 && heaviest - typical > libm::log(f32::MAX.into());
        if is_stable || overflows {
            return self;
        }
        let spread = (heaviest - typical).max(typical - light);
        let narrowing = (libm::log(BALANCED_SPREAD) / spread.max(f64::MIN_POSITIVE)).min(1.0);
        let span = f64::from(self.span) * libm::exp(mean);
        Self { span: span as f32, power: (power * narrowing) as f32, ..self }
    }
}
