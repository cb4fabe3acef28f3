//! The choices that a file leaves open, and how they were settled.

use std::fmt::{self, Display};

use super::fault::{Parsed, refuse};
use super::triviality::trivial_shape;
use super::{Format, grouped, hints};
use crate::engine::support::named;
use crate::{Graph, Hint, Warning};

/// Settles what a file leaves open. By default everything is detected.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format of a text, whatever its content and its extension suggest. Workbooks and Parquet
    /// are known by their first bytes.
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
    /// Whether sources and targets are two kinds of node, even where their ids are alike.
    pub two_mode: bool,
    /// What parts the items in cells of sources or targets that hold lists.
    pub split: Option<String>,
    /// A column of lists, by name or by number from 1. The items that share a cell are linked.
    pub co_occurrence: Option<String>,
    /// Whether a row without a source or a target is left out, and is no error.
    pub skip_incomplete: bool,
    /// The workbook's sheet of edges, by name or by number from 1.
    pub sheet: Option<String>,
    /// The node table's column by which the edges name its nodes.
    pub node_key: Option<String>,
}

impl ReadOptions {
    pub(super) fn ignores_weights(&self) -> bool {
        self.weight.as_deref() == Some("none")
    }

    pub(super) fn names_ends(&self) -> bool {
        self.source.is_some() || self.target.is_some()
    }

    pub(super) fn are_of_a_table(&self) -> bool {
        self.names_ends() || self.two_mode || self.split.is_some() || self.co_occurrence.is_some()
    }

    /// The fault of giving a table's options for a graph file.
    pub(super) fn refuse_for(&self, format: Format) -> Parsed {
        if self.names_ends() {
            let hint = crate::Hint::new("leave out {source} and {target}");
            refuse!(hint: hint, "this is a graph in {format}, and only a table has columns");
        }
        refuse!(
            "this is a graph in {format}, and only a table has lists or two kinds of node to be told of"
        )
    }
}

/// What becomes of negative weights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NegativeWeights {
    /// They lose their sign. The edge attribute `signed_weight` keeps it.
    Absolute,
    /// Their edges are left out.
    Drop,
}

named!(NegativeWeights, "the rule for negative weights", { "absolute" => Absolute, "drop" => Drop });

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
    /// Whether each row was one edge between the ids in those columns, as they stand.
    pub is_row_for_edge: bool,
    /// How to take weights from a column that could hold them, if the edges have none.
    pub unused_weight: Option<Hint>,
    /// What was made of the content, in words.
    pub(super) details: Vec<String>,
    /// The same, to follow the counts in the summary.
    clauses: String,
    /// Whether the table had other columns that could have been the ends.
    pub(super) has_other_columns: bool,
}

impl Reading {
    /// A line such as "75 nodes and 1,139 links, from caller to callee, weighed by minutes", for the
    /// graph that was read.
    pub fn summary(&self, graph: &Graph) -> String {
        let counted = |count: usize, what: &str| {
            format!("{} {what}{}", grouped(count), if count == 1 { "" } else { "s" })
        };
        let [nodes, links] =
            [counted(graph.node_count(), "node"), counted(graph.edge_count(), "link")];
        format!("{nodes} and {links}{}", self.clauses)
    }

    /// A warning if the graph looks as those do that come from the wrong columns of a table: nearly
    /// all loose pairs, or one star.
    pub fn doubt(&self, graph: &Graph) -> Option<Warning> {
        let shape = self.ends.and_then(|_| trivial_shape(graph))?;
        let cause = format!("the graph is {shape}, so the table may have been misread");
        Some(Warning::new(cause, self.has_other_columns.then_some(hints::NAME_ENDS)))
    }

    /// Adds a clause to the summary.
    pub(super) fn say(&mut self, clause: &str) {
        self.clauses += &format!(", {clause}");
    }

    /// Adds a clause to the summary and to the details.
    pub(super) fn describe(&mut self, clause: String) {
        self.say(&clause);
        self.details.push(format!("edges {clause}"));
    }
}

impl Display for Reading {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let format = self.format.iter().map(Format::to_string);
        formatter.write_str(&Vec::from_iter(format.chain(self.details.iter().cloned())).join("; "))
    }
}
