//! `forcemap info`

use std::path::PathBuf;

use serde_json::json;

use crate::console::{Console, Done, report};
use crate::options::Typed;

#[derive(clap::Args)]
pub struct Arguments {
    /// The graph file, several tables with the same columns, or - for standard input
    #[arg(required = true)]
    input: Vec<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    console: Console,
}

pub fn run(arguments: &Arguments, typed: Typed) -> Done {
    let draft = typed.draft_to_measure(&arguments.input, arguments.console)?;
    let (network, graph) = (draft.network(), draft.graph());
    let result = json!({
        "nodes": graph.node_count(),
        "edges": graph.edge_count(),
        "pairs": graph.pair_count(),
        "self_loops": graph.self_loop_count(),
        "components": graph.component_count(),
        "total_weight": graph.edges().fold(0.0, |sum, edge| sum + f64::from(edge.weight)),
        "read_as": network.reading().to_string(),
        "node_attributes": network.attribute_names().collect::<Vec<_>>(),
    });
    report(&result, arguments.json)
}
