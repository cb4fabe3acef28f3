//! How hard regions pull and push each other.

use crate::engine::support::square;

/// This lets the regions spread about as far as the world is wide.
const REPULSION: f64 = 0.6;
/// A region with few links for its size would be brushed aside. At 1 all would pull by their size.
const EVENING: f64 = 0.75;

pub struct Forces {
    /// A row for each region, with an entry for each. All add up to 1.
    pub pulls: Vec<Vec<f32>>,
    /// Two regions repel by the product of theirs.
    pub charges: Vec<f32>,
}

/// How the weight between regions becomes forces.
#[derive(Default)]
pub struct Tuning {
    /// A link that is strong for its two regions counts for more, by this power of its strength.
    pub emphasis: f64,
    /// From 0, where regions repel by their links, to 1, where they do so by their nodes.
    pub bulk: f64,
}

impl Forces {
    /// `shares` are those of the nodes.
    pub fn new(shares: &[f32], weights: &[Vec<f64>], tuning: Tuning) -> Self {
        let share = |region: usize| f64::from(shares[region]);
        let outward = sums(weights);
        let boosts = Vec::from_iter(
            (0..shares.len()).map(|one| libm::pow(share(one) / outward[one], EVENING / 2.0)),
        );
        let pulls = mapped(weights, |a, b, weight| weight * boosts[a] * boosts[b]);
        let roots = Vec::from_iter(sums(&pulls).into_iter().map(f64::sqrt));
        let pulls = mapped(&pulls, |a, b, pull| {
            pull * libm::pow(pull / roots[a] / roots[b], tuning.emphasis)
        });

        let outward = sums(&pulls);
        let charge = |one: usize| outward[one] * libm::pow(share(one) / outward[one], tuning.bulk);
        let charges = Vec::from_iter((0..shares.len()).map(charge));
        let products =
            square(charges.iter().sum::<f64>()) - charges.iter().copied().map(square).sum::<f64>();
        let scaled = |values: &Vec<f64>, factor: f64| {
            values.iter().map(|value| (factor * value) as f32).collect()
        };
        let whole: f64 = outward.iter().sum();
        Self {
            pulls: pulls.iter().map(|row| scaled(row, whole.recip())).collect(),
            charges: scaled(&charges, (REPULSION / products).sqrt()),
        }
    }
}

/// Those of the rows. A region that is linked only through specks has next to none.
fn sums(matrix: &[Vec<f64>]) -> Vec<f64> {
    let sums = Vec::from_iter(matrix.iter().map(|row| row.iter().sum::<f64>()));
    let least = 1e-9 * sums.iter().copied().fold(1e-100, f64::max);
    sums.into_iter().map(|sum| sum.max(least)).collect()
}

fn mapped(matrix: &[Vec<f64>], map: impl Fn(usize, usize, f64) -> f64) -> Vec<Vec<f64>> {
    let entry = |a, (b, &value): (usize, &f64)| if value > 0.0 { map(a, b, value) } else { 0.0 };
    matrix
        .iter()
        .enumerate()
        .map(|(a, row)| row.iter().enumerate().map(|one| entry(a, one)).collect())
        .collect()
}
