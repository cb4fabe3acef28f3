//! `forcemap paper`: the benchmark of Jacomy, Venturini, Heymann and Bastian (2014).

mod plot;
mod protocol;

use std::io::{self, Write};
use std::path::{MAIN_SEPARATOR, PathBuf};

use forcemap::formats::{Format, Network, Output, ReadOptions};
use forcemap::{Backend, Graph};
use same_file::is_same_file;

use self::protocol::{Contender, Score};
use crate::console::{Console, Done, Failure};

use crate::hints::in_flags;

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder of graph files, which is searched with its subfolders
    folder: PathBuf,
    /// The table, with a row for each graph and algorithm
    #[arg(short, long, value_name = "FILE.csv", default_value = "paper.csv")]
    output: PathBuf,
    /// The plot of quality against steps
    #[arg(long, value_name = "FILE.svg", default_value = "paper.svg")]
    plot: PathBuf,
    /// Also run ForceAtlas2 with its local speed fixed at 0.001, 0.01 and 0.1
    #[arg(long)]
    fixed_speeds: bool,
    /// The random starts on each graph
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u64).range(1..))]
    starts: u64,
    /// Quality is taken at steps 1, 2, 4 and so on up to N
    #[arg(long, value_name = "N", default_value_t = 2048, value_parser = clap::value_parser!(u64).range(2..))]
    steps: u64,
    /// auto, gpu, cpu or reference
    #[arg(long, default_value = "cpu")]
    backend: Backend,
    #[command(flatten)]
    console: Console,
}

const COLUMNS: &str =
    "graph,nodes,edges,algorithm,best_quality,quick_and_dirty_ms,quasi_optimal_ms";

pub fn run(arguments: &Arguments) -> Done {
    // A bad path is found before the long runs.
    Output::create(&arguments.output)?;
    Output::create(&arguments.plot)?;
    let graphs = read_folder(arguments)?;
    let contenders = Contender::all(arguments.fixed_speeds);
    if graphs.is_empty() {
        return Err(Failure::Run(format!("{} holds no graph", arguments.folder.display())));
    }
    let bar = arguments.console.bar("Running", Some((graphs.len() * contenders.len()) as u64));
    let mut scores: Vec<Vec<Score>> = Vec::new();
    for (name, graph) in &graphs {
        bar.set_message(name.clone());
        let of_graph = contenders.iter().map(|contender| {
            contender.score(graph, arguments.backend, arguments.starts, arguments.steps)
        });
        scores.push(of_graph.inspect(|_| bar.inc(1)).collect::<forcemap::Result<_>>()?);
    }
    drop(bar);

    Output::create(&arguments.output)?.write(|out| {
        writeln!(out, "{COLUMNS}")?;
        for ((name, graph), scores) in graphs.iter().zip(&scores) {
            // The leading "./" keeps a spreadsheet from reading a name as a formula.
            let name = format!("\"./{}\"", name.replace('"', "\"\""));
            let (nodes, edges) = (graph.node_count(), graph.edge_count());
            for (contender, score) in contenders.iter().zip(scores) {
                write!(out, "{name},{nodes},{edges},{}", contender.name)?;
                writeln!(out, ",{:.4},{:.3},{:.3}", score.best, score.quick_ms, score.optimal_ms)?;
            }
        }
        Ok(())
    })?;
    Output::create(&arguments.plot)?.write(|out| plot::write(out, &contenders, &scores))?;
    Ok(summarize(&contenders, &scores)?)
}

fn summarize(contenders: &[Contender], scores: &[Vec<Score>]) -> io::Result<()> {
    let mut out = io::stdout().lock();
    let graphs = scores.len();
    writeln!(out, "Means over {graphs} graphs      best quality  quick and dirty  quasi-optimal")?;
    for (index, contender) in contenders.iter().enumerate() {
        let mean = |of: fn(&Score) -> f64| {
            scores.iter().map(|scores| of(&scores[index])).sum::<f64>() / scores.len() as f64
        };
        let best = mean(|score| score.best);
        let quick = mean(|score| score.quick_ms);
        let optimal = mean(|score| score.optimal_ms);
        writeln!(out, "{:<26}{best:>12.3}{quick:>14.1} ms{optimal:>12.1} ms", contender.name)?;
    }
    Ok(())
}

/// The graphs under a folder, without their weights and positions, as the paper took them. The
/// table of an earlier run is passed over.
fn read_folder(arguments: &Arguments) -> Done<Vec<(String, Graph)>> {
    let Arguments { folder, output, console, .. } = arguments;
    let mut options = ReadOptions::default();
    options.weight = Some("none".into());
    let (mut pending, mut graphs) = (vec![folder.to_owned()], Vec::new());
    while let Some(path) = pending.pop() {
        if path == *folder || path.is_dir() && !path.is_symlink() {
            let unreadable = |cause| Failure::Run(format!("{}: {cause}", path.display()));
            for entry in path.read_dir().map_err(unreadable)? {
                pending.push(entry.map_err(unreadable)?.path());
            }
        } else if Format::of_path(&path).is_some() && !is_same_file(&path, output).unwrap_or(false)
        {
            match Network::read(&path, &options).and_then(|network| network.to_graph()) {
                // A table of results also reads as edges, but no two of them share a node.
                Ok(graph) if graph.degrees().any(|degree| degree > 1) => {
                    let edges = graph.edges().map(|edge| (edge.source, edge.target));
                    let bare = Graph::builder().nodes(graph.node_count()).edges(edges);
                    let name = path.strip_prefix(folder).unwrap_or(&path).to_string_lossy();
                    graphs.push((name.replace(MAIN_SEPARATOR, "/"), bare.build()?));
                }
                Ok(_) => console
                    .warn(format_args!("{} holds no graph, and was passed over", path.display())),
                Err(error) => console
                    .warn(format_args!("{}; the file was passed over", error.worded(in_flags))),
            }
        }
    }
    graphs.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(graphs)
}
