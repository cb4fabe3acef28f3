//! `forcemap layout`, and `forcemap map`, which differs only in its defaults.

mod arguments;
mod outputs;

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use forcemap::formats::{Drawing, Network};
use forcemap::picture::Painter;
use forcemap::{
    Bends, Communities, Graph, Layout, LayoutBuilder, Leiden, Outcome, Positions, Until,
};

pub use self::arguments::Arguments;
use self::arguments::PaintingTime;
use crate::console::{Console, Done, Failure};
use crate::hints::in_flags;
use crate::options::{Loaded, require_attributes};
use crate::recording::Recording;
use crate::stages::end_of;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub fn run(arguments: &Arguments) -> Done {
    arguments.check()?;
    // Handing out tasks is cheaper from within the pool.
    rayon::scope(|_| run_checked(arguments))
}

fn run_checked(arguments: &Arguments) -> Done {
    let Arguments { console, engine, .. } = arguments;
    let Loaded { mut network, graph } =
        arguments.reading.load(&arguments.input, engine.needs(), *console)?;
    if arguments.output.iter().any(Painter::is_page) {
        arguments.style().check_page(&network, &graph)?;
    }
    if !arguments.writes_edges() {
        network.clear_edges();
    }
    let communities = arguments.builds_on_communities().then(|| {
        let _bar = console.bar("Finding communities", None);
        arguments.find_communities(&graph).inspect(|_| end_of("communities"))
    });
    let communities = communities.transpose()?;
    if let Some(communities) = communities.as_ref().filter(|_| arguments.communities) {
        network.set_communities(communities)?;
    }
    stop_at_interrupt();

    let (painter, mut recording, drawn);
    let paint = |graph: &Graph| arguments.painter(&network, graph, communities.as_ref());
    let paint_alone = |graph: &Graph| {
        let _bar = console.bar("Choosing colours", None);
        paint(graph).inspect(|_| end_of("colours"))
    };
    match arguments.painting_time(&graph) {
        PaintingTime::Before => {
            painter = paint_alone(&graph)?;
            let animated = painter.as_ref().filter(|_| arguments.animate.is_some());
            recording = animated.map(|painter| Recording::new(painter, &network));
            drawn = arguments.lay_out(graph, communities.as_ref(), recording.as_mut())?;
        }
        PaintingTime::Beside => {
            let (painted, laid_out) = rayon::join(
                || paint(&graph),
                || arguments.lay_out(graph.clone(), communities.as_ref(), None),
            );
            (painter, recording, drawn) = (painted?, None, laid_out?);
        }
        PaintingTime::After => {
            drawn = arguments.lay_out(graph, communities.as_ref(), None)?;
            (painter, recording) = (paint_alone(&drawn.graph)?, None);
        }
    }

    let is_interrupted = INTERRUPTED.load(Ordering::Relaxed);
    let Drawn { graph, positions } = drawn;
    let bends = (arguments.route_edges && !is_interrupted)
        .then(|| route(&graph, &positions, *console))
        .transpose()?
        .unwrap_or_default();
    drop(graph);
    let drawing = Drawing::new(&network, &positions)?.bends(&bends);
    let looks = painter
        .as_ref()
        .filter(|_| arguments.writes_looks())
        .map(|painter| painter.looks(&drawing))
        .transpose()?;
    let drawing = looks.as_ref().map_or(Ok(drawing), |looks| drawing.looks(looks))?;
    arguments.write(&drawing, painter.as_ref())?;
    end_of("output");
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

/// The first Ctrl-C keeps what has been reached. A second does not wait for that.
fn stop_at_interrupt() {
    _ = ctrlc::set_handler(|| {
        if INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(130);
        }
    });
}

/// A finished layout, without its solver.
struct Drawn {
    graph: Graph,
    positions: Positions,
}

fn route(graph: &Graph, positions: &Positions, console: Console) -> Done<Bends> {
    let bar = console.bar("Routing edges", None);
    let bends = Bends::route(graph, positions)?;
    drop(bar);
    let edges = bends.iter().len();
    let before = bends.straight_crossings();
    let after = bends.crossings();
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
    fn find_communities(&self, graph: &Graph) -> Done<Communities> {
        let mut leiden = Leiden::default();
        (leiden.resolution, leiden.seed) = (self.resolution, self.engine.seed);
        Ok(leiden.run(graph)?)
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
        let is_missing = communities.is_none() && self.shows_communities();
        let found = is_missing.then(|| self.find_communities(graph)).transpose()?;
        Ok(Some(match communities.or(found.as_ref()) {
            Some(communities) => Painter::with_communities(network, graph, &style, communities)?,
            None => Painter::new(network, graph, &style)?,
        }))
    }

    fn lay_out(
        &self,
        graph: Graph,
        communities: Option<&Communities>,
        mut recording: Option<&mut Recording<'_>>,
    ) -> Done<Drawn> {
        let (started, stages) = (Instant::now(), recording.as_deref_mut().map(Recording::stages));
        let mut layout = self.place(graph, communities.cloned(), started, stages)?;
        end_of("placement");
        let outcome = self.iterate(&mut layout, started, recording);
        self.report(&layout, outcome, started.elapsed())?;
        end_of("iterations");
        Ok(Drawn { positions: layout.positions()?, graph: layout.graph().clone() })
    }

    /// Says how the run ended. It is an error if its positions are of no use.
    fn report(&self, layout: &Layout, outcome: Done<Outcome>, time: Duration) -> Done {
        let console = self.console;
        if let Some(cause) = layout.fallback() {
            console.warn(format_args!("{cause}; the layout went on on the CPU"));
        }
        let outcome = outcome?;
        let steps = layout.progress().iteration;
        let ending = match outcome {
            Outcome::Settled => "Settled after",
            Outcome::IterationLimit if self.iterations.is_some() => "Ran",
            Outcome::IterationLimit => "Not settled, but stopped at the cap of",
            Outcome::Oscillating => "Not settled, but still oscillating after",
            Outcome::Diverged => "Diverged after",
            Outcome::TimeLimit => "Reached the time limit after",
            _ => "Interrupted after",
        };
        console.note(format_args!(
            "{ending} {steps} iterations ({time:.2?} on {})",
            layout.device_name()
        ));

        let warnings: Vec<_> =
            layout.warnings().iter().map(|warning| warning.worded(in_flags)).collect();
        if outcome == Outcome::Diverged {
            return Err(Failure::Run(warnings.join("\n")));
        }
        warnings.iter().for_each(|warning| console.warn(warning));
        Ok(())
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
}
