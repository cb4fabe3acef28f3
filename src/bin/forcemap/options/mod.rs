//! The job's options as flags, and the job that those ask for.

mod flags;
mod model;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use clap::ArgMatches;
use forcemap::formats::NegativeWeights;
use forcemap::map::options::{Job, Options};
use forcemap::map::{Draft, Event, Recipe};
use forcemap::{Backend, Error, Graph};

pub use self::flags::{NEGATIONS, with_options};
pub use self::model::SETTINGS;
use crate::console::{Console, Done, Failure};
use crate::hints::flag;
use crate::progress::Reporter;

const MOST_THREADS: usize = 1024;

/// The options that were typed, and the recipe that they change.
pub struct Typed {
    pub options: Options,
    pub preset: Recipe,
}

impl Typed {
    pub fn of(command: &str, matches: &ArgMatches) -> Done<Self> {
        let mut preset = flags::preset(command);
        preset.model = model::given(matches)?.unwrap_or(preset.model);
        Ok(Self { options: flags::given(command, matches)?, preset })
    }

    /// Also refuses options that do not go together, and sets the threads of all later work.
    pub fn job(self, inputs: &[PathBuf], console: Console) -> Done<Job> {
        let mut job = self.options.job(self.preset).map_err(|error| match error {
            Error::InvalidValue { place, value, expected, .. } if self.options.has(&place) => {
                Failure::Usage(format!("{} is {value}, but must be {expected}", flag(&place)))
            }
            Error::InvalidValue { .. } | Error::Unsupported(_) => Failure::usage(error),
            error => error.into(),
        })?;
        if job
            .input
            .nodes
            .as_ref()
            .is_some_and(|own| is_standard_stream(own) && inputs.contains(own))
        {
            return Err(Failure::usage(
                "the graph and --nodes cannot both come from standard input",
            ));
        }
        if let Some((first, more)) = inputs.split_first() {
            (job.input.path, job.input.more_paths) = (first.clone(), more.into());
        }
        let recipe = &mut job.recipe;
        if self.options.has("threads") {
            start_threads(std::mem::take(&mut recipe.threads))?;
        }
        if recipe.backend == Backend::Gpu {
            console.quieten_drivers();
            if recipe.dimensions > 3 {
                return Err(Failure::usage(
                    "--backend gpu works in 2 or 3 dimensions; use --backend cpu",
                ));
            }
        }
        // An empty layout shows at once whether the model takes these settings.
        let trial = recipe.builder(Graph::from_edges([])?).backend(Backend::Reference);
        trial.build().map(|_| job).map_err(Failure::usage)
    }

    /// For a command that lays nothing out, and so needs no rule for negative weights.
    pub fn draft_to_measure(self, inputs: &[PathBuf], console: Console) -> Done<Draft> {
        let mut job = self.job(inputs, console)?;
        job.input.options.negative_weights.get_or_insert(NegativeWeights::Absolute);
        let mut reporter = Reporter::new(console, None);
        Ok(Draft::read(&job.input, &job.recipe, move |event| match event {
            // The command's result sums up what was read, so only advice is worth a line.
            Event::Read(reading, _) if reading.unused_weight.is_none() => ControlFlow::Continue(()),
            event => reporter.show(event),
        })?)
    }
}

/// Whether a path stands for standard input or standard output.
pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

fn start_threads(count: usize) -> Done {
    if !(1..=MOST_THREADS).contains(&count) {
        return Err(Failure::Usage(format!(
            "--threads is {count}, but must be from 1 to {MOST_THREADS}"
        )));
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build_global();
    pool.map_err(|cause| Failure::Run(format!("cannot start {count} threads: {cause}")))
}
