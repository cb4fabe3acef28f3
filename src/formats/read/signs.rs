//! Weights as files spell them, and what becomes of negative ones.

use crate::Hint;
use crate::diagnostics::fault::{Parsed, refuse, shown};
use crate::diagnostics::limits::Quantity;
use crate::formats::NegativeWeights;
use crate::network::Network;
use crate::network::attributes::Kind;

impl Network {
    /// The weight that was `spelled` so, if it is a number that an edge can weigh.
    #[inline]
    pub(crate) fn check_weight(&self, spelled: &str, weight: Option<f64>) -> Parsed<f64> {
        let (expected, hint) = match weight {
            None => ("a number", Hint::IgnoreWeights),
            Some(weight) if !Quantity::WEIGHT.admits(weight.abs() as f32) => {
                (Quantity::WEIGHT.expected, Hint::IgnoreWeights)
            }
            Some(weight) if weight >= 0.0 || self.negative_weights.is_some() => return Ok(weight),
            Some(_) => (Quantity::WEIGHT.expected, Hint::SettleNegativeWeights),
        };
        refuse!(hint: hint, "the weight is {}, but must be {expected}", shown(spelled))
    }

    /// Once all edges are there, applies the rule for negative weights.
    pub(super) fn settle_signs(&mut self) -> Parsed {
        let Some(rule) = self.negative_weights else { return Ok(()) };
        let count @ 1.. = self.weights.iter().filter(|&&weight| weight < 0.0).count() else {
            return Ok(());
        };
        self.weights.resize(self.edges.len(), 1.0);
        let outcome = match rule {
            NegativeWeights::Absolute => {
                let column = self.edge_values.column("signed_weight")?;
                for (edge, weight) in self.weights.iter_mut().enumerate() {
                    self.edge_values.set(edge, column, Kind::Real, weight.to_string())?;
                    *weight = weight.abs();
                }
                "made positive"
            }
            NegativeWeights::Drop => {
                let kept: Vec<_> =
                    (0..self.edges.len()).filter(|&edge| self.weights[edge] >= 0.0).collect();
                self.edges = picked(&self.edges, &kept);
                self.directed = picked(&self.directed, &kept);
                self.weights = picked(&self.weights, &kept);
                self.edge_values.keep_rows(&kept);
                self.dot_spellings.edges.keep_rows(&kept);
                "dropped with their edges"
            }
        };
        self.reading.details.push(format!("negative weights {outcome}: {count}"));
        Ok(())
    }
}

fn picked<T: Copy>(all: &[T], places: &[usize]) -> Vec<T> {
    places.iter().map(|&place| all[place]).collect()
}
