//! The options of `layout` and `map`, and the job that they ask for.

use std::path::{Path, PathBuf};
use std::time::Duration;

use forcemap::map::Recipe;

use super::Job;
use crate::console::{Console, Done, Failure};
use crate::options::{EngineOptions, InputOptions, NamingOptions, StyleOptions, seconds};
use crate::writing::plan;

#[derive(clap::Args)]
pub struct Arguments {
    /// The graph file, or - for standard input
    input: PathBuf,
    /// Write csv, tsv, parquet, gexf, graphml, json, dot, png, svg or html, by the extension. May be
    /// repeated [default: CSV on standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Take exactly N steps [default: until the drawing has settled]
    #[arg(long, value_name = "N")]
    iterations: Option<u64>,
    /// Stop after N steps if the drawing has not settled
    #[arg(long, value_name = "N", default_value_t = Recipe::layout().max_iterations, conflicts_with = "iterations")]
    max_iterations: u64,
    /// Stop laying out after so many seconds
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Store the regions, with their names and colours, in every output
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_value = "false", default_missing_value = "true", hide_possible_values = true, action = clap::ArgAction::Set)]
    communities: bool,
    /// More gives more and smaller communities
    #[arg(long, value_name = "NUMBER", default_value_t = Recipe::layout().resolution, value_parser = resolution)]
    resolution: f64,
    /// Take the values of this node attribute as the communities, and say how well the links bear them out
    #[arg(long, value_name = "ATTRIBUTE", conflicts_with = "resolution")]
    regions_by: Option<String>,
    /// Write the table of regions, with their levels, names and firmness, as csv or tsv
    #[arg(long, value_name = "FILE")]
    regions: Option<PathBuf>,
    /// Draw the communities as tinted, named regions, and fade long edges
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_value = "false", default_missing_value = "true", hide_possible_values = true, action = clap::ArgAction::Set)]
    atlas: bool,
    /// Bend the edges that would cross a node
    #[arg(long)]
    route_edges: bool,
    /// Record the layout as it unfolds
    #[arg(long, value_name = "FILE.gif")]
    animate: Option<PathBuf>,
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

fn resolution(text: &str) -> Result<f64, String> {
    let number = text.parse().ok().filter(|number| (0.0..=f64::MAX).contains(number));
    number.ok_or("expected a number that is not negative".into())
}

impl Arguments {
    pub fn into_job(self) -> Done<Job> {
        let mut recipe = self.engine.recipe(self.console)?;
        self.check()?;
        self.naming.apply_to(&mut recipe)?;
        recipe.iterations = self.iterations;
        recipe.max_iterations = self.max_iterations;
        recipe.time_limit = self.time_limit;
        recipe.communities = self.communities;
        recipe.resolution = self.resolution;
        recipe.regions_by = self.regions_by;
        recipe.route_edges = self.route_edges;
        recipe.looks = self.atlas || self.style.is_chosen();
        let sizes_matter = self.engine.prevents_overlap() || self.route_edges;
        recipe.style = self.style.apply_to(recipe.style, sizes_matter);
        recipe.style.atlas = self.atlas;
        let outputs = if self.output.is_empty() { vec!["-".into()] } else { self.output };
        let prints = plan(&mut recipe, outputs, self.regions)?;
        recipe.outputs.get_or_insert_default().extend(self.animate);
        let Self { input, reading, console, .. } = self;
        Ok(Job { input, reading, recipe, prints, console })
    }

    /// Refuses arguments that do not go together.
    fn check(&self) -> Done {
        if self.route_edges && self.engine.dimensions != 2 {
            return Err(Failure::usage("--route-edges works in 2 dimensions"));
        }
        let is_gif =
            |path: &Path| path.extension().is_some_and(|end| end.eq_ignore_ascii_case("gif"));
        if !self.animate.as_deref().is_none_or(is_gif) {
            return Err(Failure::usage("--animate needs a name that ends in .gif"));
        }
        Ok(())
    }
}
