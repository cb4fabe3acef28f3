//! The options of `layout` and `map`, and what follows from them.

use std::path::{Path, PathBuf};
use std::time::Duration;

use forcemap::formats::{Drawing, Format, Output};
use forcemap::picture::{ColorBy, Painter, SizeBy, Style};
use forcemap::{Graph, Leiden, Model};

use crate::console::{Console, Done, Failure};
use crate::options::{EngineOptions, InputOptions, StyleOptions};

const MAX_ITERATIONS: u64 = 10_000;
/// Beyond so many edges, the painter and the layout together would take too much memory.
const MOST_SIDE_BY_SIDE: usize = 20_000_000;

/// When the colours and sizes are worked out, which may mean finding communities.
pub(super) enum PaintingTime {
    /// An animation needs them, and a bad attribute must not be found only after the work.
    Before,
    /// Each fills the cores that the other's serial stretches would leave idle.
    Beside,
    After,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// The graph file, or - for standard input
    pub(super) input: PathBuf,
    /// Write csv, tsv, parquet, gexf, graphml, json, dot, png, svg or html, by the extension. May be
    /// repeated [default: CSV on standard output]
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Vec<PathBuf>,
    /// Take exactly N steps [default: until the drawing has settled]
    #[arg(long, value_name = "N")]
    pub(super) iterations: Option<u64>,
    /// Stop after N steps if the drawing has not settled
    #[arg(long, value_name = "N", default_value_t = MAX_ITERATIONS, conflicts_with = "iterations")]
    pub(super) max_iterations: u64,
    /// Stop laying out after so many seconds
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(super) time_limit: Option<Duration>,
    /// Add the attributes community and community_name to every output
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_value = "false", default_missing_value = "true", hide_possible_values = true, action = clap::ArgAction::Set)]
    pub(super) communities: bool,
    /// More gives more and smaller communities
    #[arg(long, value_name = "NUMBER", default_value_t = Leiden::default().resolution, value_parser = resolution)]
    pub(super) resolution: f64,
    /// Draw the communities as tinted, named regions, and fade long edges
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_value = "false", default_missing_value = "true", hide_possible_values = true, action = clap::ArgAction::Set)]
    pub(super) atlas: bool,
    /// Bend the edges that would cross a node
    #[arg(long)]
    pub(super) route_edges: bool,
    /// Record the layout as it unfolds
    #[arg(long, value_name = "FILE.gif")]
    pub(super) animate: Option<PathBuf>,
    #[command(flatten)]
    pub(super) console: Console,
    #[command(flatten)]
    pub(super) reading: InputOptions,
    #[command(flatten)]
    pub(super) engine: EngineOptions,
    #[command(flatten)]
    pub(super) style: StyleOptions,
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds".into())
}

fn resolution(text: &str) -> Result<f64, String> {
    let number = text.parse().ok().filter(|number| (0.0..=f64::MAX).contains(number));
    number.ok_or("expected a number that is not negative".into())
}

impl Arguments {
    /// The defaults of `map` if the model is its model, and otherwise those of `layout`.
    pub fn usual(
        input: PathBuf,
        output: Vec<PathBuf>,
        console: Console,
        reading: InputOptions,
        engine: EngineOptions,
    ) -> Self {
        let is_map = matches!(engine.model(), Model::NeighborEmbedding(_));
        Self {
            input,
            output,
            iterations: None,
            max_iterations: MAX_ITERATIONS,
            time_limit: None,
            communities: is_map,
            resolution: Leiden::default().resolution,
            atlas: is_map,
            route_edges: false,
            animate: None,
            console,
            reading,
            engine,
            style: StyleOptions::default(),
        }
    }

    /// Finds what would only fail after the work.
    pub(super) fn check(&self) -> Done {
        self.engine.prepare(self.console)?;
        if self.route_edges && self.engine.dimensions != 2 {
            return Err(Failure::usage("--route-edges works in 2 dimensions"));
        }
        if self.animate.as_ref().is_some_and(|path| {
            path.extension().is_none_or(|extension| !extension.eq_ignore_ascii_case("gif"))
        }) {
            return Err(Failure::usage("--animate needs a name that ends in .gif"));
        }
        for path in self.output.iter().filter(|path| !Painter::can_save(path)) {
            let is_input = path
                .canonicalize()
                .is_ok_and(|path| self.input.canonicalize().is_ok_and(|input| input == path));
            let format = Drawing::format_for(path).map_err(Failure::usage)?;
            if matches!(format, Format::Table | Format::Parquet) && is_input {
                return Err(Failure::usage(format_args!(
                    "{} is the input, whose edges would be lost",
                    path.display()
                )));
            }
        }
        // Opening a pipe twice would end it, so only what may become a plain file is tried.
        let paths = self.output.iter().chain(&self.animate).filter(|path| *path != Path::new("-"));
        Ok(paths
            .filter(|path| !path.exists() || path.is_file() || path.is_dir())
            .try_for_each(|path| Output::create(path).map(drop))?)
    }

    pub(super) fn style(&self) -> Style {
        let sizes_matter = self.engine.prevents_overlap() || self.route_edges;
        let mut style = self.style.apply_to(Style::default(), sizes_matter);
        style.atlas = self.atlas;
        style
    }

    /// Whether a graph file is to carry the colours and sizes of the picture.
    pub(super) fn writes_looks(&self) -> bool {
        let carries_them =
            |path| matches!(Format::of_path(path), Some(Format::Gexf | Format::GraphMl));
        (self.atlas || self.style.is_chosen()) && self.output.iter().any(carries_them)
    }

    pub(super) fn paints(&self) -> bool {
        self.animate.is_some() || self.output.iter().any(Painter::can_save) || self.writes_looks()
    }

    pub(super) fn painting_time(&self, graph: &Graph) -> PaintingTime {
        let Style { color_by, size_by, .. } = self.style();
        let shows_attributes =
            matches!(color_by, ColorBy::Attribute(_)) || matches!(size_by, SizeBy::Attribute(_));
        match graph.edge_count() {
            _ if self.animate.is_some() || shows_attributes => PaintingTime::Before,
            ..=MOST_SIDE_BY_SIDE => PaintingTime::Beside,
            _ => PaintingTime::After,
        }
    }

    /// Whether any output needs the edges as the input listed them.
    pub(super) fn writes_edges(&self) -> bool {
        let is_graph_file =
            |path| !matches!(Format::of_path(path), None | Some(Format::Table | Format::Parquet));
        self.style().arrows || self.output.iter().any(is_graph_file)
    }

    /// Whether the layout or the attributes need the communities, and not only a picture.
    pub(super) fn builds_on_communities(&self) -> bool {
        self.communities || matches!(self.engine.model(), Model::NeighborEmbedding(_))
    }

    pub(super) fn shows_communities(&self) -> bool {
        self.paints() && (self.atlas || self.style().color_by == ColorBy::Community)
    }
}
