//! `forcemap draw`

use std::path::PathBuf;

use forcemap::map::{Map, Recipe, RegionNames};

use crate::console::{Console, Done, Failure};
use crate::options::{InputOptions, StyleOptions};
use crate::progress::Reporter;
use crate::writing::{plan, write};

#[derive(clap::Args)]
pub struct Arguments {
    /// A graph file that holds the map, or the edges if --nodes gives the map's table
    input: PathBuf,
    /// Write png, svg or html, or any table or graph file, by the extension. May be repeated
    #[arg(short, long, value_name = "FILE", required_unless_present = "regions")]
    output: Vec<PathBuf>,
    /// Write the table of regions, with their levels, names and firmness, as csv or tsv
    #[arg(long, value_name = "FILE")]
    regions: Option<PathBuf>,
    /// Take the names from a table that --regions wrote, and that you have edited
    #[arg(long, value_name = "FILE")]
    names: Option<PathBuf>,
    /// Draw the communities as tinted, named regions, if the file has them
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_value = "true", default_missing_value = "true", hide_possible_values = true, action = clap::ArgAction::Set)]
    atlas: bool,
    /// Bend the edges that would cross a node
    #[arg(long)]
    route_edges: bool,
    /// The seed of the communities that colour a file without regions
    #[arg(long, value_name = "N", default_value_t = Recipe::map().seed)]
    seed: u64,
    #[command(flatten)]
    console: Console,
    #[command(flatten)]
    reading: InputOptions,
    #[command(flatten)]
    style: StyleOptions,
}

pub fn run(arguments: Arguments) -> Done {
    let (console, reading) = (arguments.console, arguments.reading);
    let mut recipe = Recipe::map();
    let prints = plan(&mut recipe, arguments.output, arguments.regions)?;
    recipe.names = arguments.names.map(RegionNames::read).transpose()?;
    recipe.style = arguments.style.apply_to(recipe.style, arguments.route_edges);
    (recipe.style.atlas, recipe.route_edges) = (arguments.atlas, arguments.route_edges);
    (recipe.seed, recipe.radii) = (arguments.seed, reading.sizes);
    let input = reading.input(&arguments.input)?;
    let mut reporter = Reporter::new(console, None);
    let map = Map::open(&input, &recipe, move |event| reporter.show(event)).map_err(|error| {
        match Failure::from(error) {
            Failure::Run(cause) if cause.ends_with("has no position") => {
                Failure::Run(format!("{cause}; --nodes takes the table that map or layout wrote"))
            }
            failure => failure,
        }
    })?;
    write(&map, prints, console)
}
