//! The cells of an adjacency matrix, and the edges that they stand for.

use super::numbers::looks_numeric;
use crate::formats::fault::{Parsed, refuse, shown};
use crate::formats::missing::may_be_missing;
use crate::formats::network::{Network, parse_boolean};

/// Two cells that differ by less than this share were equal before they were rounded.
const ROUNDING: f64 = 1e-6;

/// The cells that are not zero, by row and column.
#[derive(Default)]
pub struct Grid(Vec<([u32; 2], f64)>);

/// A cell's number, which is 0 where it marks a missing value.
pub fn cell_value(cell: &str) -> Option<f64> {
    let number = || cell.parse().ok().or_else(|| parse_boolean(cell).map(f64::from));
    if may_be_missing(cell) { Some(0.0) } else { number() }
}

pub fn is_cell(field: &str) -> bool {
    cell_value(field).is_some() || looks_numeric(field)
}

impl Grid {
    pub fn set(&mut self, network: &Network, ends: [u32; 2], cell: &str) -> Parsed {
        match cell_value(cell) {
            None => refuse!("the cell {} of the matrix is not a number", shown(cell)),
            Some(0.0) => {}
            Some(_) if !network.is_weight("weight") => self.0.push((ends, 1.0)),
            weight => self.0.push((ends, network.check_weight(cell, weight)?)),
        }
        Ok(())
    }

    /// Gives each cell an edge, as rows and columns of two kinds call for.
    pub fn add_each_to(self, network: &mut Network) -> Parsed {
        self.0.into_iter().try_for_each(|([row, column], weight)| {
            network.add_edge(row, column, true).map(|edge| network.set_weight(edge, weight))
        })
    }

    /// A symmetric matrix gives each pair one undirected edge, and so does one that `is_half`.
    pub fn add_to(mut self, network: &mut Network, is_half: bool) -> Parsed {
        self.0.sort_by_key(|cell| cell.0);
        let is_mirrored = |&([row, column], weight): &([u32; 2], f64)| {
            let mirror = self.0.binary_search_by_key(&[column, row], |cell| cell.0);
            mirror.is_ok_and(|at| (self.0[at].1 - weight).abs() <= ROUNDING * weight.abs())
        };
        let is_symmetric = self.0.iter().all(is_mirrored);
        // In a matrix of correlations or similarities, each node is merely like itself.
        let diagonal = self.0.iter().filter(|([row, column], _)| row == column);
        let ones = diagonal.filter(|(_, weight)| (weight - 1.0).abs() <= ROUNDING).count();
        let keeps_diagonal = ones < network.node_count();
        let is_weighted = self.0.iter().any(|cell| cell.1 != 1.0);
        for ([row, column], weight) in self.0 {
            if (keeps_diagonal || row != column) && (!is_symmetric || row <= column) {
                let edge = network.add_edge(row, column, !is_symmetric && !is_half)?;
                if is_weighted {
                    network.set_weight(edge, weight);
                }
            }
        }
        Ok(())
    }
}
