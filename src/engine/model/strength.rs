//! How a neighbour embedding and its communities read the weights.

use crate::engine::graph::Csr;
use crate::engine::support::{median, square};

/// A graph is a table of similarities if it has this many nodes, and this share of the pairs linked.
const LEAST_IN_TABLE: usize = 20;
const DENSE: f64 = 0.5;
/// Its weights are sharpened until a node has in effect this many neighbours, as by t-SNE's usual
/// perplexity, and no more than this share of the nodes.
const PERPLEXITY: f64 = 30.0;
const MOST_NEAR: f64 = 0.25;
const POWERS: [f64; 10] = [1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 16.0, 24.0];
const SAMPLED_ROWS: usize = 64;
/// An edge is cut down to this share of all the weight, but not below this many times the strongest
/// edge of a typical node.
const MOST_OF_ALL: f64 = 0.02;
const TIMES_TYPICAL: f64 = 20.0;
/// A weight of 0 counts as this share of the lightest. So it still holds a node that has no other.
const TRACE: f64 = 1e-3;
/// Keeps a strength clear of underflow.
const WEAKEST: f64 = 1e-30;

/// Turns a weight into a strength, which is positive.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Strength {
    /// It is negative for distances.
    power: f64,
    /// The weight whose strength is 1.
    unit: f64,
    /// The weight that stands in for 0.
    zero: f64,
    most: f64,
}

impl Strength {
    const AS_GIVEN: Self = Self { power: 1.0, unit: 1.0, zero: TRACE, most: f32::MAX as f64 };

    /// Without an `influence`, a table of similarities is sharpened.
    pub fn new(csr: &Csr, invert: bool, influence: Option<f32>) -> Self {
        let sign = if invert { -1.0 } else { 1.0 };
        let power = sign * influence.map_or(1.0, f64::from);
        let weights = csr.weights.iter().flat_map(|weights| weights.iter());
        let positive = weights.filter(|&&weight| weight > 0.0).map(|&weight| f64::from(weight));
        let Some(lowest) = positive.clone().reduce(f64::min) else {
            return Self { power, ..Self::AS_GIVEN };
        };
        let highest = positive.fold(lowest, f64::max);
        let raised = |power: f64| match power {
            1.0 => Self { zero: TRACE * lowest, ..Self::AS_GIVEN },
            0.0.. => Self { power, unit: highest, zero: TRACE * lowest, ..Self::AS_GIVEN },
            // A distance of 0 is as near as the nearest.
            _ => Self { power, unit: lowest, zero: lowest, ..Self::AS_GIVEN },
        };
        let nodes = csr.node_count();
        let is_table =
            nodes >= LEAST_IN_TABLE && csr.links.len() as f64 >= DENSE * square(nodes as f64);
        let mut strength = raised(power);
        if is_table && influence.is_none() {
            let wanted = PERPLEXITY.min(MOST_NEAR * nodes as f64);
            for power in POWERS {
                strength = raised(sign * power);
                if strength.effective_degree(csr) <= wanted {
                    break;
                }
            }
        }
        Self { most: strength.ceiling(csr), ..strength }
    }

    pub fn heeds_weights(self) -> bool {
        self.power != 0.0
    }

    pub fn of(self, weight: f32) -> f32 {
        let base = if weight > 0.0 { weight.into() } else { self.zero } / self.unit;
        let raised =
            if self.power == 1.0 { base } else { libm::pow(base, self.power).max(WEAKEST) };
        (raised.min(self.most) as f32).max(f32::MIN_POSITIVE)
    }

    /// The same edges, with their strengths as weights.
    pub fn of_all(self, csr: &Csr) -> Csr {
        match &csr.weights {
            Some(_) if self.power != 0.0 => csr.raised(self.power, |weight| self.of(weight)),
            _ => csr.unweighted(),
        }
    }

    /// How many equal edges would spread a typical node's strength as widely as its own do.
    fn effective_degree(self, csr: &Csr) -> f64 {
        let rows = (0..csr.node_count()).step_by(csr.node_count().div_ceil(SAMPLED_ROWS));
        let degrees = rows.map(|node| {
            let strengths = || csr.row(node).map(|(_, weight)| f64::from(self.of(weight)));
            let squares = strengths().map(square).sum::<f64>().max(f64::MIN_POSITIVE);
            let pairs_per_link =
                csr.neighbors(node).count() as f64 / csr.degree(node).max(1) as f64;
            square(strengths().sum::<f64>()) / squares * pairs_per_link
        });
        median(degrees).unwrap_or(0.0)
    }

    /// One huge weight would make all others too light to tell any communities apart.
    fn ceiling(self, csr: &Csr) -> f64 {
        let strengths = self.of_all(csr).weights.unwrap_or_default();
        let all = || strengths.iter().map(|&strength| f64::from(strength));
        let (heaviest, whole) = (all().fold(0.0, f64::max), all().sum::<f64>() / 2.0);
        if heaviest <= MOST_OF_ALL * whole {
            return self.most;
        }
        let strongest = |node| strengths[csr.entries(node)].iter().copied().reduce(f32::max);
        let typical = median((0..csr.node_count()).filter_map(strongest).map(f64::from));
        let least = TIMES_TYPICAL * typical.unwrap_or(0.0);
        let rest = all().filter(|&strength| strength <= least).sum::<f64>() / 2.0;
        let ceiling = least.max(MOST_OF_ALL * rest);
        if heaviest > ceiling { ceiling } else { self.most }
    }
}
