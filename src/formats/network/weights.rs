//! The edges' weights, as files spell them.

use super::Network;
use crate::Hint;
use crate::engine::Quantity;
use crate::formats::fault::{Parsed, refuse, shown};
use crate::formats::hints;
use crate::formats::missing::may_be_missing;

impl Network {
    pub(crate) fn weight(&self, edge: usize) -> f64 {
        self.weights.get(edge).copied().unwrap_or(1.0)
    }

    pub(crate) fn set_weight(&mut self, edge: usize, weight: f64) {
        if self.weights.len() <= edge {
            self.weights.resize(edge + 1, 1.0);
        }
        self.weights[edge] = weight;
    }

    pub(crate) fn is_weight(&self, name: &str) -> bool {
        name.eq_ignore_ascii_case(&self.weight_name)
    }

    /// Takes the weights from the first of these attributes that is there, if it can serve. GML and
    /// d3 call them `value`.
    pub(crate) fn weigh_by(&mut self, names: &[&str]) {
        let wanted = self.weights.is_empty() && self.is_weight("weight");
        let column = names.iter().find_map(|name| self.edge_values.find(name));
        let Some(column) = column.filter(|_| wanted) else { return };
        let spelled = |edge| self.edge_values.get(edge, column).unwrap_or("1");
        let weights = (0..self.edges.len()).map(|edge| self.parse_weight(spelled(edge)).ok()?);
        self.weights = weights.collect::<Option<_>>().unwrap_or_default();
    }

    pub(super) fn parse_weight(&self, text: &str) -> Parsed<Option<f64>> {
        let text = text.trim();
        (!may_be_missing(text)).then(|| self.check_weight(text, text.parse().ok())).transpose()
    }

    /// The weight that was `spelled` so, if it is a number that an edge can weigh.
    #[inline]
    pub(crate) fn check_weight(&self, spelled: &str, weight: Option<f64>) -> Parsed<f64> {
        let (expected, hint) = match weight {
            None => ("a number", hints::IGNORE_WEIGHTS),
            Some(weight) if !Quantity::WEIGHT.admits(weight.abs() as f32) => {
                (Quantity::WEIGHT.expected, hints::IGNORE_WEIGHTS)
            }
            Some(weight) if weight >= 0.0 || self.negative_weights.is_some() => return Ok(weight),
            Some(_) => (
                Quantity::WEIGHT.expected,
                Hint::new(
                    "{negative_weights=absolute} or drop settles it, and {weight=none} ignores the weights",
                ),
            ),
        };
        refuse!(hint: hint, "the weight is {}, but must be {expected}", shown(spelled))
    }
}
