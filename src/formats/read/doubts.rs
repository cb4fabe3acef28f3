//! What a network that has been read shows of a misreading.

use std::collections::HashMap;

use crate::Warning;
use crate::formats::fault::shown;
use crate::formats::missing::doubtful_ids;
use crate::formats::network::{Kind, Network};
use crate::formats::table::span_times;
use crate::formats::{grouped, hints};

/// Fewer pairs than this may have as many rows as their weight by chance.
const LEAST_COUNTED: usize = 3;
/// This many pairs of twins are named.
const NAMED: usize = 3;

impl Network {
    /// Times are whole numbers in one range, and neither all the same nor all round.
    pub(super) fn warn_of_times_as_weights(&mut self) {
        let (weights, Some(&first)) = (&self.weights, self.weights.first()) else { return };
        let is_time = |&weight: &f64| span_times(weight.min(first), weight.max(first));
        if weights.iter().all(|weight| is_time(weight) && weight.fract() == 0.0)
            && weights.iter().any(|&weight| weight != first)
            && weights.iter().any(|weight| weight % 1e4 != 0.0)
        {
            let cause = "the weights look like years or times, and not like strengths";
            self.warnings.push(Warning::new(cause, hints::IGNORE_WEIGHTS));
        }
    }

    /// Counts the rows, on these lines, that lack something.
    pub(in crate::formats) fn warn_of_rows(&mut self, lines: &[usize], what: &str) {
        match *lines {
            [] => {}
            [row] => self.warn(format!("row {row} lacks {what}, and was left out")),
            [first, ..] => self.warn(format!(
                "{} rows lack {what}, and were left out; the first is row {first}",
                lines.len()
            )),
        }
    }

    pub(super) fn warn_of_marks_as_nodes(&mut self) {
        let is_from_table = self.reading().ends.is_some();
        if let Some(mark) = doubtful_ids().find(|mark| is_from_table && self.find(mark).is_some()) {
            let advice = "empty its cells if it stands for a missing value";
            self.warn(format!(
                "{} is spelled like other ids, and was read as a node; {advice}",
                shown(mark)
            ));
        }
    }

    pub(super) fn warn_of_twins(&mut self) {
        // pandas turns a column of whole numbers into floats if one is missing.
        let wholes = self.ids().filter_map(|id| id.strip_suffix(".0"));
        let twice =
            wholes.filter(|id| Kind::of(id) == Kind::Integer).filter_map(|id| self.find(id));
        if let Some(whole) = twice.min().map(|node| self.ids.get(node as usize).to_owned()) {
            self.warn(format!("the ids {whole} and {whole}.0 were read as two nodes; save both columns as whole numbers if they are one"));
        }
        let mut twins = self.ids.twins();
        twins.sort_unstable();
        let pair =
            |nodes: &[u32; 2]| nodes.map(|node| shown(self.ids.get(node as usize))).join(" and ");
        let mut named = Vec::from_iter(twins.iter().take(NAMED).map(pair)).join(", ");
        named.extend(
            (twins.len() > NAMED)
                .then(|| format!(", and {} more pairs", grouped(twins.len() - NAMED))),
        );
        if !twins.is_empty() {
            self.warn(format!(
                "ids that differ only in case were read as different nodes: {named}"
            ));
        }
    }

    /// NodeXL puts the number of a pair's rows on each of them. Adding those up would square it.
    pub(super) fn count_repeated_weights_once(&mut self) {
        let Some(first) = self.weights.iter().position(|&weight| weight > 1.0) else { return };
        let are_counts = |is_undirected: bool| {
            let pair =
                |&(a, b): &(u32, u32)| if is_undirected { (a.min(b), a.max(b)) } else { (a, b) };
            // One pair rules most tables out.
            let like_first = self.edges.iter().filter(|own| pair(own) == pair(&self.edges[first]));
            if like_first.count() as f64 != self.weights[first] {
                return false;
            }
            // A row for each direction is no repeat.
            let least = 1 + usize::from(is_undirected);
            let mut rows = HashMap::<_, usize>::new();
            self.edges.iter().for_each(|edge| *rows.entry(pair(edge)).or_default() += 1);
            let is_count = |(edge, ends)| self.weight(edge) == rows[&pair(ends)] as f64;
            self.edges.iter().enumerate().all(is_count)
                && rows.values().filter(|&&count| count > least).count() >= LEAST_COUNTED
        };
        if are_counts(false) || are_counts(true) {
            self.weights.fill(1.0);
            self.warn(
                "each weight is the number of its pair's rows, so it was counted once for the pair",
            );
        }
    }
}
