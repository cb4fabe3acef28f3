//! `forcemap view`

use std::path::PathBuf;

use forcemap::formats::NodeFile;
use forcemap::map::Draft;
use forcemap::picture::SizeBy;
use forcemap::viewer::{self, Example, ViewOptions};

use crate::console::{Console, Done, Failure};
use crate::hints::in_flags;
use crate::layout_command::{input_arguments, layout_command};
use crate::options::Typed;
use crate::progress::Reporter;

#[derive(clap::Args)]
pub struct Arguments {
    /// The graph file, or - for standard input [default: a demo]
    input: Vec<PathBuf>,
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
}

pub fn run(
    Arguments { input, iterations, frames, screenshot, console }: Arguments,
    typed: Typed,
) -> Done {
    let given = typed.options.clone();
    let mut job = typed.job(&input, console)?;
    if job.recipe.dimensions > 3 {
        return Err(Failure::usage("the window shows 2 or 3 dimensions"));
    }
    let mut reporter = Reporter::new(console, None);
    let draft = if !input.is_empty() {
        Draft::read(&job.input, &job.recipe, move |event| reporter.show(event))?
    } else {
        let network = Example::Communities.network(Example::FIRST_SIZE, job.recipe.seed)?;
        let nodes = job.input.nodes.as_ref().map(|path| NodeFile::open(path, &job.input.options));
        job.recipe.keep_positions = true;
        let network = job.input.complete(network, nodes.transpose()?, &job.recipe)?;
        Draft::new(network, &job.recipe, move |event| reporter.show(event))?
    };
    if !given.has("size_by") && draft.network().attribute("size").is_none() {
        job.recipe.style.size_by = SizeBy::Degree;
    }
    let mut options = ViewOptions::default();
    options.recipe = job.recipe;
    options.own_looks = !given.has("color_by") && !given.has("size_by");
    (options.pause_after, options.frames, options.screenshot) = (iterations, frames, screenshot);
    (options.input, options.input_arguments) =
        (input.first().cloned(), input_arguments(&job.input.more_paths, &given));
    options.example = input.is_empty().then_some(Example::Communities);
    options.command_for = Some(layout_command);
    options.hint_words = in_flags;
    viewer::show_draft(draft, options).map_err(|error| match Failure::from(error) {
        Failure::Run(cause) if cause.starts_with("cannot open a window") => Failure::Run(format!(
            "{cause}; without a display, `forcemap layout -o map.png` draws a picture"
        )),
        failure => failure,
    })
}
