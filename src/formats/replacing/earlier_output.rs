//! Tells a file that forcemap wrote from one of the user's own.

use crate::NodeProperty;
use crate::formats::network::Network;

/// With less than this share of its nodes left, an earlier map is of other data.
const LEAST_KEPT: f64 = 0.2;

impl Network {
    /// Whether it is an output of ours, of which `next` is a later state.
    pub(super) fn is_succeeded_by(&self, next: &Self) -> bool {
        let is_ours = match self.reading().format {
            Some(_) => self.origin.is_ours || self.has_stored_regions(),
            None => self.has_computed_positions(),
        };
        let kept = self.ids().filter(|id| next.find(id).is_some()).count();
        is_ours && kept as f64 >= LEAST_KEPT * self.node_count() as f64
    }

    /// Whether a layout gave the free nodes their positions, if they have any.
    ///
    /// A table of positions has no room for a mark. But ours have the coordinates first, each in the
    /// shortest spelling of an `f32`. Longitudes and typed numbers have a set number of decimals, so
    /// we ask which of the two grids these numbers are more likely to have come from.
    pub(super) fn has_computed_positions(&self) -> bool {
        let columns = self.coordinate_columns().concat();
        if self.origin.is_ours || self.has_stored_regions() || columns.is_empty() {
            return true;
        } else if self.reading().format.is_none() && !columns.contains(&0) {
            return false;
        }
        let free = self.flags(NodeProperty::Fixed).enumerate().filter(|(_, is_fixed)| !is_fixed);
        let texts = free.flat_map(|(node, _)| self.node_values.values(node, &columns));
        let numbers = texts.filter_map(|(.., text)| text.trim().parse::<f64>().ok());
        let (mut decimals, mut log_steps) = (Vec::new(), 0.0);
        for number in numbers.filter(|&number| number != 0.0) {
            let single = (number as f32).abs();
            let shortest = single.to_string();
            if shortest.parse() != Ok(number.abs()) {
                return false;
            }
            decimals.push(shortest.split_once('.').map_or(0, |parts| parts.1.len()));
            log_steps += libm::log10((single.next_up() - single).into());
        }
        // A number may have lost a last zero, but one long number does not make the others precise.
        let most = decimals.iter().copied().max().unwrap_or(0);
        log_steps + decimals.iter().map(|own| most.min(own + 1)).sum::<usize>() as f64 >= 0.0
    }
}
