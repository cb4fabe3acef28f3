//! The hints that several readers give.

use crate::Hint;

pub const NAME_ENCODING: Hint = Hint::new("{encoding} names another");
pub const SETTLE_HEADER: Hint = Hint::new("{header=true} or {header=false} settles it");
pub const NAME_ENDS: Hint = Hint::new("{source} and {target} name them");
pub const IGNORE_WEIGHTS: Hint = Hint::new("{weight=none} ignores the weights");
pub const SETTLE_SHAPE: Hint = Hint::new(
    "{shape=matrix}, adjacency-list or edges says which, or {source} and {target} name two columns",
);
pub const LINK_POINTS: Hint = Hint::new(
    "if its rows are points, link each to its nearest neighbours first, as scikit-learn's kneighbors_graph does; if they are edges, {source} and {target} name their ends",
);
pub const LINK_STEPS: Hint =
    Hint::new("make a table that has each step beside the next of its sequence, and read that");
