//! The choices that a file leaves open, and how they were settled.

use std::fmt::{self, Display};

use super::{Format, NegativeWeights};
use crate::support::named;

/// Settles what a file leaves open. By default everything is detected.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format, whatever the content and the extension suggest.
    pub format: Option<Format>,
    /// What a table's rows stand for.
    pub shape: Option<Shape>,
    /// The encoding of a file without a byte-order mark, such as `"shift_jis"`.
    pub encoding: Option<String>,
    /// Whether a table's first row names its columns.
    pub header: Option<bool>,
    /// What separates a table's fields. A space stands for any run of spaces and tabs.
    pub delimiter: Option<char>,
    /// Whether a table's numbers are written `1,5` and not `1.5`.
    pub decimal_comma: Option<bool>,
    /// The column of sources, by name or by number from 1.
    pub source: Option<String>,
    /// The column of targets, by name or by number from 1.
    pub target: Option<String>,
    /// The column or edge attribute of weights, or `"none"` for no weights.
    pub weight: Option<String>,
    /// What becomes of negative weights, which are otherwise an error.
    pub negative_weights: Option<NegativeWeights>,
}

impl ReadOptions {
    pub(super) fn ignores_weights(&self) -> bool {
        self.weight.as_deref() == Some("none")
    }

    pub(super) fn names_ends(&self) -> bool {
        self.source.is_some() || self.target.is_some()
    }
}

/// What a table's rows stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// Each row is an edge, or with an id and no ends a node.
    Edges,
    /// Each cell is the weight of the edge from its row to its column.
    Matrix,
    /// Each row is a node, and then its neighbours.
    AdjacencyList,
}

named!(Shape, "the shape", { "edges" => Edges, "matrix" => Matrix, "adjacency-list" => AdjacencyList });

/// What was read as what. Its `Display` says so in a line.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reading {
    /// The file's format.
    pub format: Option<Format>,
    /// The shape, if it was a table.
    pub shape: Option<Shape>,
    /// The columns of sources and targets, counted from 0, if it was a table of edges.
    pub ends: Option<[usize; 2]>,
    /// The column of weights, if that table had one.
    pub weight: Option<usize>,
    /// What was made of the content, in words.
    pub(super) details: Vec<String>,
}

impl Display for Reading {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let format = self.format.iter().map(Format::to_string);
        formatter.write_str(&Vec::from_iter(format.chain(self.details.iter().cloned())).join("; "))
    }
}
