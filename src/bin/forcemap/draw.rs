//! `forcemap draw`

use std::path::PathBuf;

use forcemap::map::Map;
use forcemap::map::options::Job;

use crate::console::{Console, Done, Failure};
use crate::options::Typed;
use crate::progress::Reporter;
use crate::writing::{HEADING, plan, write};

#[derive(clap::Args)]
pub struct Arguments {
    /// A graph file that holds the map, or the edges if --nodes gives the map's table
    #[arg(required = true)]
    input: Vec<PathBuf>,
    /// Write png, svg or html, or any table or graph file, by the extension. May be repeated
    #[arg(short, long, value_name = "FILE", help_heading = HEADING, required_unless_present = "regions")]
    output: Vec<PathBuf>,
    /// Write the table of regions, with their levels, names and firmness, as csv or tsv
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    regions: Option<PathBuf>,
    #[command(flatten)]
    console: Console,
}

pub fn run(Arguments { input, output, regions, console }: Arguments, typed: Typed) -> Done {
    let Job { input, mut recipe, .. } = typed.job(&input, console)?;
    let prints = plan(&mut recipe, output, regions)?;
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
