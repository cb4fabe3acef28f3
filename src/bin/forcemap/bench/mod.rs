//! `forcemap bench`

mod budget;
mod file;
mod machine;
mod stages;
mod steps;
mod table;

use std::path::{Path, PathBuf};
use std::time::Duration;

use forcemap::map::Recipe;
use forcemap::{Backend, Error, Gpu, Model, NeighborEmbedding};

pub use self::machine::{Benchmark, STANDARD_SIZES, Scope, Size};
pub use self::table::write_tables;
use crate::console::{Console, Done, Failure, report};
use crate::options::Typed;

const SOFTWARE_CAVEAT: &str =
    "this device is a software one: its times are a CPU's, and say nothing of a GPU";

#[derive(clap::Args)]
pub struct Arguments {
    /// The graph file, or - for standard input. Without one, it runs the standard benchmark of this
    /// machine
    input: Vec<PathBuf>,
    /// The seconds that the standard benchmark may take. It leaves out what would not fit
    #[arg(long, value_name = "SECONDS", default_value = "180", value_parser = seconds, conflicts_with = "input")]
    time_limit: Duration,
    /// A graph for the standard benchmark to generate in place of its own. It may be repeated
    #[arg(long, value_name = "NODES,EDGES", value_parser = size, conflicts_with = "input")]
    graph: Vec<Size>,
    /// Time only the steps, with each of these values of one of the GPU solver's tunables: stride,
    /// narrow, wide, tile, list, traversals or loop_checks. It may be repeated
    #[arg(long, value_name = "NAME=VALUES", value_parser = tunable, conflicts_with = "input")]
    tune: Vec<(String, Vec<u32>)>,
    /// The steps before timing starts. A random start is evenly spread, which flatters a tree
    #[arg(long, value_name = "N", default_value_t = 100, requires = "input")]
    warmup: u64,
    /// The steps to time [default: 64, or fewer if they are slow]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..), requires = "input")]
    iterations: Option<u32>,
    /// Also time the window's drawing of a whole frame, without a window
    #[cfg(feature = "viewer")]
    #[arg(long)]
    draw: bool,
    /// Time each stage of the whole job instead, from the file to a PNG and a CSV. With --model
    /// neighbor-embedding it is the job of map
    #[arg(long, conflicts_with_all = ["warmup", "iterations"], requires = "input")]
    pipeline: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    console: Console,
}

pub fn run(arguments: Arguments, typed: Typed) -> Done {
    let job = typed.job(&arguments.input, arguments.console)?;
    match arguments.input[..] {
        [] => time_machine(job.recipe, arguments),
        _ if arguments.pipeline => file::time_pipeline(job, &arguments),
        _ => file::time_iterations(job, &arguments),
    }
}

fn time_machine(recipe: Recipe, arguments: Arguments) -> Done {
    let Arguments { time_limit, graph, tune, json, console, .. } = arguments;
    console.quieten_drivers();
    let gpu = match recipe.backend {
        Backend::Reference => return Err(Failure::usage("--backend reference needs an INPUT")),
        Backend::Gpu => Some(Gpu::shared()?),
        Backend::Auto if recipe.dimensions <= 3 => match Gpu::shared() {
            Err(cause @ Error::NoAdapter(_)) => {
                console.warn(format_args!("{cause}; only the CPU is timed"));
                None
            }
            opened => Some(opened?),
        },
        _ => None,
    };
    let scope = if tune.is_empty() { Scope::Everything } else { sweep(gpu.as_ref(), &tune)? };
    let mut models = vec![recipe.model.clone()];
    if recipe.model == Model::default() && tune.is_empty() && recipe.dimensions <= 3 {
        models.push(NeighborEmbedding::default().into());
    }
    let sizes = if graph.is_empty() { STANDARD_SIZES.to_vec() } else { graph };
    let (result, outcome) =
        Benchmark { gpu, recipe, models, sizes, scope, time_limit, console }.run();
    if json {
        report(&result, true)?;
    } else {
        write_tables(&result, &mut std::io::stdout())?;
    }
    outcome
}

/// The usual values come first and last, which shows how far the times drift.
fn sweep(gpu: Option<&Gpu>, tunables: &[(String, Vec<u32>)]) -> Done<Scope> {
    let gpu = gpu.ok_or_else(|| Failure::usage("--tune needs a GPU"))?;
    let mut settings = vec![("usual".to_owned(), gpu.clone())];
    for (name, values) in tunables {
        for &value in values {
            let tuned = gpu
                .tuned(name, value)
                .map_err(|cause| Failure::usage(format!("--tune: {cause}")))?;
            settings.push((format!("{name}={value}"), tuned));
        }
    }
    settings.push(("usual again".to_owned(), gpu.clone()));
    Ok(Scope::Sweep(settings))
}

/// The job of `layout`, or for a neighbour embedding that of `map`, with a PNG and a CSV as outputs.
fn as_whole_job(mut recipe: Recipe, folder: &Path) -> Recipe {
    recipe.communities = matches!(recipe.model, Model::NeighborEmbedding(_));
    recipe.style.atlas = recipe.communities;
    recipe.outputs = Some(["map.png", "map.csv"].map(|name| folder.join(name)).into());
    recipe
}

fn scratch_folder() -> forcemap::Result<tempfile::TempDir> {
    tempfile::tempdir()
        .map_err(|cause| Error::Unsupported(format!("cannot make a temporary folder: {cause}")))
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
    let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or("expected a number of seconds")
}

fn size(text: &str) -> Result<Size, String> {
    let numbers = text.split_once(',').and_then(|(a, b)| a.parse().ok().zip(b.parse().ok()));
    let (nodes, edges) = numbers.ok_or("expected two whole numbers, such as 200000,1000000")?;
    let pairs = u128::from(nodes as u64).pow(2).saturating_sub(nodes as u128) / 2;
    let most_edges = pairs.min(forcemap::MAX_EDGES as u128) as usize;
    if !(2..=forcemap::MAX_NODES).contains(&nodes) {
        Err(format!("expected from 2 to {} nodes", forcemap::MAX_NODES))
    } else if !(1..=most_edges).contains(&edges) {
        Err(format!("expected from 1 to {most_edges} edges"))
    } else {
        Ok(Size { nodes, edges })
    }
}

fn tunable(text: &str) -> Result<(String, Vec<u32>), String> {
    let expected = "expected a name and whole numbers, such as stride=8,16";
    let (name, values) = text.split_once('=').ok_or(expected)?;
    let values = values.split(',').map(str::parse).collect::<Result<_, _>>().or(Err(expected))?;
    Ok((name.to_owned(), values))
}
