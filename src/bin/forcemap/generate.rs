//! `forcemap generate`

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use forcemap::formats::{Format, Network};
use forcemap::generate;

use crate::console::{Console, Done, Failure};

#[derive(clap::Args)]
#[command(subcommand_value_name = "KIND", subcommand_help_heading = "Kinds")]
pub struct Arguments {
    #[command(subcommand)]
    kind: Kind,
    /// The edge list to write: .txt, .edges, .csv or .tsv, with .gz if you like [default:
    /// standard output]
    #[arg(short, long, global = true, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The seed of everything random
    #[arg(long, global = true, value_name = "N", default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    console: Console,
}

#[derive(clap::Subcommand)]
enum Kind {
    /// Scale-free, with planted communities
    Social { nodes: usize, edges: usize },
    /// A lattice, which is square without HEIGHT
    Grid { width: usize, height: Option<usize> },
    /// A tree filled level by level
    Tree {
        nodes: usize,
        #[arg(default_value_t = 3)]
        children: usize,
    },
    /// A ring of nodes linked to the next REACH, with a share of the edges rewired
    SmallWorld {
        nodes: usize,
        #[arg(default_value_t = 2)]
        reach: usize,
        #[arg(default_value_t = 0.05)]
        rewire: f64,
    },
    /// Edges drawn evenly from all pairs
    Random { nodes: usize, edges: usize },
}

pub fn run(arguments: &Arguments) -> Done {
    let seed = arguments.seed;
    let path = arguments.output.as_ref().filter(|path| path.as_os_str() != "-");
    if path.and_then(Format::of_path).is_some_and(|format| format != Format::Table) {
        let advice = "generate writes edge lists: name the file .txt, .edges, .csv or .tsv";
        return Err(Failure::usage(advice));
    }
    let _bar = arguments.console.bar("Generating", None);
    let graph = match arguments.kind {
        Kind::Social { nodes, edges } => generate::social(nodes, edges, seed),
        Kind::Grid { width, height } => generate::grid(width, height.unwrap_or(width)),
        Kind::Tree { nodes, children } => generate::tree(nodes, children),
        Kind::SmallWorld { nodes, reach, rewire } => {
            generate::small_world(nodes, reach, rewire, seed)
        }
        Kind::Random { nodes, edges } => generate::random(nodes, edges, seed),
    };
    let graph = graph.map_err(Failure::usage)?;
    if let isolated @ 1.. = graph.degrees().filter(|&degree| degree == 0).count() {
        let warning = format!("{isolated} nodes have no edge, so the list leaves them out");
        arguments.console.warn(warning);
    }
    let network = Network::from_graph(&graph);
    if let Some(path) = path {
        return Ok(network.save_edges(path)?);
    }
    let mut out = BufWriter::new(io::stdout().lock());
    network.write_edges(&mut out)?;
    Ok(out.flush()?)
}
