//! `forcemap view`

use std::path::PathBuf;

use forcemap::formats::Network;
use forcemap::generate;
use forcemap::map::Draft;
use forcemap::viewer::{self, ViewOptions};

use crate::console::{Console, Done, Failure};
use crate::hints::in_flags;
use crate::layout_command::layout_command;
use crate::options::{EngineOptions, InputOptions, NamingOptions, StyleOptions};
use crate::progress::Reporter;

#[derive(clap::Args)]
pub struct Arguments {
    /// The graph file, or - for standard input [default: a generated graph]
    input: Option<PathBuf>,
    /// Pause after N steps
    #[arg(long, value_name = "N")]
    iterations: Option<u64>,
    /// Draw N frames and exit
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    frames: Option<u64>,
    /// Save the last frame as a PNG
    #[arg(long, value_name = "FILE", requires = "frames")]
    screenshot: Option<PathBuf>,
    #[command(flatten)]
    console: Console,
    #[command(flatten)]
    reading: InputOptions,
    #[command(flatten)]
    engine: EngineOptions,
    #[command(flatten)]
    naming: NamingOptions,
    #[command(flatten)]
    style: StyleOptions,
}

pub fn run(arguments: &Arguments) -> Done {
    let Arguments { console, engine, reading, .. } = arguments;
    let mut recipe = engine.recipe(*console)?;
    if recipe.dimensions > 3 {
        return Err(Failure::usage("the window shows 2 or 3 dimensions"));
    }
    arguments.naming.apply_to(&mut recipe)?;
    let draft = match &arguments.input {
        Some(path) => reading.draft(path, recipe.clone(), *console)?,
        None => {
            let mut network = Network::from_graph(&generate::social(10_000, 40_000, recipe.seed)?);
            if let Some(nodes) = &reading.nodes {
                network.read_nodes(nodes, &reading.read_options())?;
            }
            if let Some(attribute) = &reading.label {
                network.label_by(attribute)?;
            }
            recipe.keep_positions = true;
            recipe.radii = reading.sizes;
            let mut reporter = Reporter::new(*console, None);
            Draft::new(network, &recipe, move |event| reporter.show(event))?
        }
    };
    let mut options = ViewOptions::default();
    let sizes_matter = engine.prevents_overlap() && draft.network().attribute("size").is_some();
    options.style = arguments.style.apply_to(options.style, sizes_matter);
    options.own_looks = !arguments.style.is_chosen();
    options.model = recipe.model;
    options.backend = recipe.backend;
    options.dimensions = recipe.dimensions;
    options.seed = recipe.seed;
    options.init = recipe.init;
    options.pack = recipe.pack;
    options.pause_after = arguments.iterations;
    options.frames = arguments.frames;
    options.screenshot.clone_from(&arguments.screenshot);
    options.input.clone_from(&arguments.input);
    options.input_arguments = [reading.arguments(), arguments.naming.arguments()].concat();
    options.command_for = Some(layout_command);
    options.hint_words = in_flags;
    Ok(viewer::show_draft(draft, options)?)
}
