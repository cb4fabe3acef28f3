//! `forcemap view`

use std::path::PathBuf;

use forcemap::formats::Network;
use forcemap::viewer::{self, ViewOptions};
use forcemap::{Init, generate};

use crate::console::{Console, Done, Failure};
use crate::hints::in_flags;
use crate::layout_command::layout_command;
use crate::options::{EngineOptions, InputOptions, Loaded, StyleOptions, require_attributes};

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
    style: StyleOptions,
}

pub fn run(arguments: &Arguments) -> Done {
    let Arguments { console, engine, reading, .. } = arguments;
    engine.prepare(*console)?;
    if engine.dimensions > 3 {
        return Err(Failure::usage("the window shows 2 or 3 dimensions"));
    }
    let mut options = ViewOptions::default();
    options.init = engine.init;
    let Loaded { network, graph } = match &arguments.input {
        Some(path) => reading.load(path, engine.needs(), *console)?,
        None => {
            // The demo is there to be seen unfolding.
            options.init = if engine.init == Init::Auto { Init::Random } else { engine.init };
            reading.complete(
                Network::from_graph(&generate::social(10_000, 40_000, engine.seed)?),
                reading.open_nodes()?,
                *console,
                &console.bar("Generating", None),
            )?
        }
    };
    let sizes_matter = engine.prevents_overlap() && network.attribute("size").is_some();
    options.style = arguments.style.apply_to(options.style, sizes_matter);
    require_attributes(&options.style, &network)?;
    options.model = engine.model().clone();
    options.backend = engine.backend;
    options.dimensions = engine.dimensions.into();
    options.seed = engine.seed;
    options.pack = engine.pack();
    options.pause_after = arguments.iterations;
    options.frames = arguments.frames;
    options.screenshot.clone_from(&arguments.screenshot);
    options.input.clone_from(&arguments.input);
    options.input_arguments = reading.arguments();
    options.command_for = Some(layout_command);
    options.hint_words = in_flags;
    Ok(viewer::show(network, graph, options)?)
}
