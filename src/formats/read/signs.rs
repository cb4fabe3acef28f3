//! What becomes of negative weights.

use crate::formats::NegativeWeights;
use crate::formats::fault::Parsed;
use crate::formats::network::{Kind, Network};

impl Network {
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
                self.origin_mut().edge_spellings.keep_rows(&kept);
                "dropped with their edges"
            }
        };
        self.origin_mut().reading.details.push(format!("negative weights {outcome}: {count}"));
        Ok(())
    }
}

fn picked<T: Copy>(all: &[T], places: &[usize]) -> Vec<T> {
    places.iter().map(|&place| all[place]).collect()
}
