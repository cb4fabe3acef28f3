//! Choosing how the layout runs.

use forcemap::map::Recipe;
use forcemap::{Backend, Graph, Init, MAX_DIMENSIONS};

use super::model::{ModelOptions, prevents_overlap};
use crate::console::{Console, Done, Failure};

#[derive(clap::Args)]
pub struct EngineOptions {
    /// auto, gpu, cpu or reference
    #[arg(long, default_value_t)]
    backend: Backend,
    /// Where nodes without a position start: auto, random or multilevel. The last two also
    /// replace the positions in INPUT
    #[arg(long, default_value_t)]
    init: Init,
    /// 2 or 3. On the CPU, forceatlas2, fruchterman-reingold and yifan-hu take up to 16, but not in the
    /// window
    #[arg(long, value_name = "N", default_value_t = 2, value_parser = clap::value_parser!(u8).range(2..=MAX_DIMENSIONS as i64))]
    pub dimensions: u8,
    /// The seed of everything random
    #[arg(long, value_name = "N", default_value_t = Recipe::layout().seed)]
    seed: u64,
    /// Make a compact map, with the components packed round the largest [default: on, unless
    /// positions or --iterations are given]
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    pack: Option<bool>,
    /// Keep the plain forces; the same as --pack=false
    #[arg(long, conflicts_with = "pack")]
    no_pack: bool,
    /// The number of CPU threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    #[command(flatten)]
    model: ModelOptions,
}

impl EngineOptions {
    /// Also refuses options that do not go together, and sets the threads of all later work.
    pub fn recipe(&self, console: Console) -> Done<Recipe> {
        if self.backend == Backend::Gpu {
            console.quieten_drivers();
        }
        if let Some(threads) = self.threads {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global();
            pool.map_err(|cause| Failure::Run(format!("cannot start {threads} threads: {cause}")))?;
        }
        if self.backend == Backend::Gpu && self.dimensions > 3 {
            let refusal = "--backend gpu works in 2 or 3 dimensions; use --backend cpu";
            return Err(Failure::usage(refusal));
        }
        let mut recipe = Recipe::layout();
        recipe.model = self.model.0.clone();
        recipe.backend = self.backend;
        recipe.dimensions = self.dimensions.into();
        recipe.seed = self.seed;
        recipe.init = self.init;
        recipe.keep_positions = self.init == Init::Auto;
        recipe.pack = if self.no_pack { Some(false) } else { self.pack };
        // An empty layout shows at once whether the model takes these settings.
        let trial = recipe.builder(Graph::from_edges([])?).backend(Backend::Reference);
        trial.build().map(|_| recipe).map_err(Failure::usage)
    }

    pub fn prevents_overlap(&self) -> bool {
        prevents_overlap(&self.model.0)
    }
}
