//! `forcemap layout`, and `forcemap map`, which differs only in its defaults.

use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use forcemap::formats::{Drawing, Format, Network, Output};
use forcemap::picture::{ColorBy, Painter, Style};
use forcemap::{
    Bends, Communities, Graph, Layout, LayoutBuilder, Leiden, Model, Outcome, Positions, Until,
};

use crate::console::{Console, Done, Failure};
use crate::hints::in_flags;
use crate::options::{EngineOptions, InputOptions, Loaded, StyleOptions, require_attributes};
use crate::recording::Recording;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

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
    #[arg(long, value_name = "N", default_value_t = 10_000, conflicts_with = "iterations")]
    max_iterations: u64,
    /// Stop laying out after so many seconds
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Add the attributes community and community_name to every output
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_value = "false", default_missing_value = "true", hide_possible_values = true, action = clap::ArgAction::Set)]
    communities: bool,
    /// More gives more and smaller communities
    #[arg(long, value_name = "NUMBER", default_value_t = Leiden::default().resolution, value_parser = resolution)]
    resolution: f64,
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
    style: StyleOptions,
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

pub fn run(arguments: &Arguments) -> Done {
    let Arguments { console, engine, .. } = arguments;
    arguments.check()?;
    let Loaded { mut network, graph } =
        arguments.reading.load(&arguments.input, engine.needs(), *console)?;
    if arguments.output.iter().any(Painter::is_page) {
        arguments.style().check_page(&network, &graph)?;
    }
    let communities = arguments.find_communities(&graph)?;
    if let Some(communities) = communities.as_ref().filter(|_| arguments.communities) {
        network.set_communities(communities)?;
    }
    let painter = arguments.painter(&network, &graph, communities.as_ref())?;
    let mut recording = painter
        .as_ref()
        .filter(|_| arguments.animate.is_some())
        .map(|painter| Recording::new(painter, &network));

    // The first Ctrl-C keeps what has been reached. A second does not wait for that.
    _ = ctrlc::set_handler(|| {
        if INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(130);
        }
    });
    let started = Instant::now();
    let mut layout =
        arguments.place(graph, communities, started, recording.as_mut().map(Recording::stages))?;
    let outcome = arguments.iterate(&mut layout, started, recording.as_mut());
    let (positions, steps) = (layout.positions()?, layout.progress().iteration);
    if let Some(cause) = layout.fallback() {
        console.warn(format_args!("{cause}; the layout went on on the CPU"));
    }
    let outcome = outcome?;
    let ending = match outcome {
        Outcome::Settled => "Settled after",
        Outcome::IterationLimit if arguments.iterations.is_some() => "Ran",
        Outcome::IterationLimit => "Not settled, but stopped at the cap of",
        Outcome::Oscillating => "Not settled, but still oscillating after",
        Outcome::Diverged => "Diverged after",
        Outcome::TimeLimit => "Reached the time limit after",
        _ => "Interrupted after",
    };
    console.note(format_args!(
        "{ending} {steps} iterations ({:.2?} on {})",
        started.elapsed(),
        layout.device_name()
    ));

    let warnings: Vec<_> =
        layout.warnings().iter().map(|warning| warning.worded(in_flags)).collect();
    if outcome == Outcome::Diverged {
        return Err(Failure::Run(warnings.join("\n")));
    }
    warnings.iter().for_each(|warning| console.warn(warning));

    let is_interrupted = INTERRUPTED.load(Ordering::Relaxed);
    let bends = (arguments.route_edges && !is_interrupted)
        .then(|| route(&layout, &positions, *console))
        .transpose()?
        .unwrap_or_default();
    drop(layout);
    let drawing = Drawing::new(&network, &positions)?.bends(&bends);
    let looks = painter
        .as_ref()
        .filter(|_| arguments.writes_looks())
        .map(|painter| painter.looks(&drawing))
        .transpose()?;
    let drawing = looks.as_ref().map_or(Ok(drawing), |looks| drawing.looks(looks))?;
    arguments.write(&drawing, painter.as_ref())?;
    if let Some((recording, path)) = recording.zip(arguments.animate.as_ref()) {
        recording.finish(&drawing, path)?;
    }
    match is_interrupted {
        true => Err(Failure::Run(
            "interrupted; the positions so far were written, and --nodes goes on from them".into(),
        )),
        false => Ok(()),
    }
}

fn route(layout: &Layout, positions: &Positions, console: Console) -> Done<Bends> {
    let bar = console.bar("Routing edges", None);
    let bends = Bends::route(layout.graph(), positions)?;
    drop(bar);
    let (edges, before, after) =
        (bends.iter().len(), bends.straight_crossings(), bends.crossings());
    console.note(format_args!(
        "Bent {edges} edges, which leaves {after} of {before} crossings with nodes"
    ));
    Ok(bends)
}

fn keep_going() -> ControlFlow<()> {
    if INTERRUPTED.load(Ordering::Relaxed) {
        ControlFlow::Break(())
    } else {
        ControlFlow::Continue(())
    }
}

impl Arguments {
    /// Finds what would only fail after the work.
    fn check(&self) -> Done {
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

    fn style(&self) -> Style {
        let sizes_matter = self.engine.prevents_overlap() || self.route_edges;
        let mut style = self.style.apply_to(Style::default(), sizes_matter);
        style.atlas = self.atlas;
        style
    }

    /// Whether a graph file is to carry the colours and sizes of the picture.
    fn writes_looks(&self) -> bool {
        let carries_them =
            |path| matches!(Format::of_path(path), Some(Format::Gexf | Format::GraphMl));
        (self.atlas || self.style.is_chosen()) && self.output.iter().any(carries_them)
    }

    fn paints(&self) -> bool {
        self.animate.is_some() || self.output.iter().any(Painter::can_save) || self.writes_looks()
    }

    /// The one set of communities that the layout, the picture and the files share, if any needs it.
    fn find_communities(&self, graph: &Graph) -> Done<Option<Communities>> {
        let are_shown =
            self.paints() && (self.atlas || self.style().color_by == ColorBy::Community);
        if !(self.communities
            || are_shown
            || matches!(self.engine.model(), Model::NeighborEmbedding(_)))
        {
            return Ok(None);
        }
        let (mut leiden, _bar) = (Leiden::default(), self.console.bar("Finding communities", None));
        (leiden.resolution, leiden.seed) = (self.resolution, self.engine.seed);
        Ok(Some(leiden.run(graph)?))
    }

    fn painter(
        &self,
        network: &Network,
        graph: &Graph,
        communities: Option<&Communities>,
    ) -> Done<Option<Painter>> {
        if !self.paints() {
            return Ok(None);
        }
        let style = self.style();
        require_attributes(&style, network)?;
        Ok(Some(match communities {
            Some(communities) => Painter::with_communities(network, graph, &style, communities)?,
            None => Painter::new(network, graph, &style)?,
        }))
    }

    fn place(
        &self,
        graph: Graph,
        communities: Option<Communities>,
        started: Instant,
        stages: Option<&mut Vec<Positions>>,
    ) -> Done<Layout> {
        let bar = self.console.bar("Placing", Some(1000));
        let builder =
            communities.into_iter().fold(self.engine.builder(graph), LayoutBuilder::communities);
        Ok(builder.build_keeping(stages, |share| {
            bar.set_position((1000.0 * share) as u64);
            if self.time_limit.is_some_and(|limit| started.elapsed() > limit) {
                ControlFlow::Break(())
            } else {
                keep_going()
            }
        })?)
    }

    fn iterate(
        &self,
        layout: &mut Layout,
        started: Instant,
        mut recording: Option<&mut Recording<'_>>,
    ) -> Done<Outcome> {
        let mut until = self
            .iterations
            .map_or(Until::settled().max_iterations(self.max_iterations), Until::iterations);
        if let Some(limit) = self.time_limit {
            until = until.time_limit(limit.saturating_sub(started.elapsed()));
        }
        if recording.is_some() {
            until = until.watch_every_step();
        }
        let (bar, mut failure) = (self.console.bar("Laying out", self.iterations), None);
        let outcome = layout.run_with(until, |layout| {
            let steps = layout.progress().iteration;
            bar.set_position(steps);
            bar.set_message(format!("iteration {steps}"));
            failure = recording.as_mut().and_then(|recording| recording.watch(layout).err());
            if failure.is_some() { ControlFlow::Break(()) } else { keep_going() }
        });
        Ok(failure.map_or(outcome, Err)?)
    }

    /// One output that fails does not keep the others from being written.
    fn write(&self, drawing: &Drawing<'_>, painter: Option<&Painter>) -> Done {
        let to_standard_output = [PathBuf::from("-")];
        let paths = if self.output.is_empty() { &to_standard_output[..] } else { &self.output };
        let results = paths.iter().map(|path| {
            let notes = if path == Path::new("-") {
                let mut out = BufWriter::new(io::stdout().lock());
                drawing
                    .write(&mut out, Format::Table)
                    .and_then(|notes| out.flush().map(|()| notes))?
            } else {
                let _bar = self.console.bar("Writing", None);
                match painter.filter(|_| Painter::can_save(path)) {
                    Some(painter) => {
                        let notes = painter.save_with_hints(drawing, path)?;
                        notes.iter().map(|note| note.worded(in_flags)).collect()
                    }
                    None => drawing.save(path)?,
                }
            };
            notes
                .iter()
                .for_each(|note| self.console.warn(format_args!("{}: {note}", path.display())));
            Ok(())
        });
        results
            .collect::<Vec<Done>>()
            .into_iter()
            .filter(|result| !matches!(result, Err(Failure::ClosedPipe)))
            .collect()
    }
}
