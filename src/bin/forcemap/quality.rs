//! `forcemap quality`

use std::collections::HashMap;
use std::path::PathBuf;

use forcemap::Quality;
use forcemap::formats::Network;
use serde_json::Value;

use crate::console::{Console, Done, Failure, report};
use crate::options::Typed;

#[derive(clap::Args)]
pub struct Arguments {
    /// The graph file. Its positions count unless --nodes gives others
    #[arg(required = true)]
    input: Vec<PathBuf>,
    /// The seed of the samples taken on large graphs
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    console: Console,
}

pub fn run(arguments: &Arguments, typed: Typed) -> Done {
    let draft = typed.draft_to_measure(&arguments.input, arguments.console)?;
    let (network, graph) = (draft.network(), draft.graph());
    let positions = network.positions().map_err(|error| {
        Failure::Run(format!("{error}; --nodes takes the output of forcemap layout"))
    })?;
    let bar = arguments.console.bar("Measuring", None);
    let regions = communities(network);
    let mut quality = Quality::new(graph, &positions)?.seed(arguments.seed);
    if let Some(regions) = &regions {
        quality = quality.regions(regions)?;
    }
    let measures = quality.all();
    drop(bar);
    let typed = |(name, value): (&'static str, Option<f64>)| match name {
        "crossings" | "overlaps" => (name, Value::from(value.map(|count| count as u64))),
        _ => (name, value.into()),
    };
    report(&measures.into_iter().map(typed).collect(), arguments.json)
}

/// The regions that a map has written, if every node has one.
fn communities(network: &Network) -> Option<Vec<u32>> {
    let mut numbers = HashMap::new();
    let number = |value| {
        let next = numbers.len() as u32;
        Some(*numbers.entry(value?).or_insert(next))
    };
    network.attribute("community")?.map::<Option<u32>, _>(number).collect()
}
