//! `forcemap layout`, and `forcemap map`, which differs only in its defaults.

use std::ops::ControlFlow;
use std::path::PathBuf;

use forcemap::map::options::Job;
use forcemap::map::{Draft, Event, Stage};

use crate::console::{Console, Done, Failure};
use crate::options::Typed;
use crate::progress::Reporter;
use crate::writing::{HEADING, is_interrupted, plan, stop_at_interrupt, write};

#[derive(clap::Args)]
pub struct Arguments {
    /// The graph file, several tables with the same columns, or - for standard input
    #[arg(required = true)]
    input: Vec<PathBuf>,
    #[command(flatten)]
    console: Console,
    /// Write csv, tsv, parquet, gexf, graphml, json, dot, png, svg or html, by the extension. May be
    /// repeated [default: CSV on standard output]
    #[arg(short, long, value_name = "FILE", help_heading = HEADING)]
    output: Vec<PathBuf>,
    /// Write the table of regions, with their levels, names and firmness, as csv or tsv
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    regions: Option<PathBuf>,
    /// Record the layout as it unfolds
    #[arg(long, value_name = "FILE.gif", help_heading = HEADING)]
    animate: Option<PathBuf>,
}

pub fn run(
    Arguments { input, console, output, regions, animate }: Arguments,
    typed: Typed,
) -> Done {
    let is_gif =
        |path: &PathBuf| path.extension().is_some_and(|end| end.eq_ignore_ascii_case("gif"));
    if !animate.iter().all(is_gif) {
        return Err(Failure::usage("--animate needs a name that ends in .gif"));
    }
    let mut job = typed.job(&input, console)?;
    let prints =
        plan(&mut job.recipe, if output.is_empty() { vec!["-".into()] } else { output }, regions)?;
    job.recipe.outputs.get_or_insert_default().extend(animate);
    run_job(&job, prints, console, &mut |_| ())
}

/// Hears of each event before it is shown.
type Note<'a> = &'a mut (dyn FnMut(Event<'_>) + Send);

/// `prints` says whether the positions go to standard output, beside the recipe's outputs.
pub fn run_job(job: &Job, prints: bool, console: Console, note: Note<'_>) -> Done {
    // Handing out tasks is cheaper from within the pool.
    rayon::scope(|_| make_and_write(job, prints, console, note))
}

fn make_and_write(job: &Job, prints: bool, console: Console, note: Note<'_>) -> Done {
    let mut reporter = Reporter::new(console, job.recipe.iterations);
    let mut show = |event: Event<'_>| {
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        if let Event::Finished(Stage::Communities | Stage::Placement) = event {
            crate::heap::trim();
        }
        note(event);
        reporter.show(event)
    };
    let draft = Draft::read(&job.input, &job.recipe, &mut show)?;
    if let Some(attribute) = &job.recipe.regions_by {
        let regions = draft.regions()?;
        let (groups, firmness) = (regions.communities().count(), regions.firmness());
        console.note(format_args!(
            "The {groups} groups of {attribute:?} have a firmness of {firmness:.2}, \
                 where groups drawn at random have 0, and groups that no link leaves have 1"
        ));
    }
    if let Some(changes) = draft.changes() {
        console.note(format_args!("Since the previous map, {changes}"));
    }
    let finished = draft.finish(|event| {
        if let Event::Started(Stage::Placement) = event {
            stop_at_interrupt();
        }
        show(event)?;
        if is_interrupted() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    // A stage that failed has left its bar.
    drop(reporter);
    let map = finished?;
    if let Some(bends) = map.bends() {
        let (before, after) = (bends.straight_crossings(), bends.crossings());
        console.note(format_args!(
            "Bent {} edges, which leaves {after} of {before} crossings with nodes",
            bends.iter().len()
        ));
    }
    write(&map, prints, console).map(|()| note(Event::Finished(Stage::Writing)))
}
