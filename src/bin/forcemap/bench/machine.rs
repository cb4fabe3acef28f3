//! The standard benchmark of a machine, which `devices --check` also runs a part of.

use std::time::{Duration, Instant};

use forcemap::formats::Network;
use forcemap::map::{Draft, Recipe, unwatched};
use forcemap::{Backend, Ceilings, Error, Gpu, Graph, Model, Outcome, Result, generate};
use serde_json::{Map, Value, json};
use sysinfo::{CpuRefreshKind, RefreshKind, System};

use super::budget::{Budget, has_memory_for};
use super::{as_whole_job, milliseconds, scratch_folder, steps};
use crate::console::{Console, Done};

const GENERATING: &str = "generating";

#[derive(Clone, Copy)]
pub struct Size {
    pub nodes: usize,
    pub edges: usize,
}

/// Other engines publish their times at the second and the third.
pub const STANDARD_SIZES: [Size; 5] = [
    Size { nodes: 20_000, edges: 200_000 },
    Size { nodes: 100_000, edges: 1_000_000 },
    Size { nodes: 1_000_000, edges: 10_000_000 },
    Size { nodes: 4_000_000, edges: 40_000_000 },
    Size { nodes: 16_000_000, edges: 100_000_000 },
];

/// What is timed on each graph.
pub enum Scope {
    /// Steps, whole jobs and a frame of the window.
    Everything,
    Steps,
    /// The steps on each of these devices, which are one with different tunables.
    Sweep(Vec<(String, Gpu)>),
}

pub struct Benchmark {
    /// Without one, only the CPU is timed.
    pub gpu: Option<Gpu>,
    pub recipe: Recipe,
    /// A graph's headline figures are those of the first.
    pub models: Vec<Model>,
    pub sizes: Vec<Size>,
    pub scope: Scope,
    pub time_limit: Duration,
    pub console: Console,
}

impl Benchmark {
    /// Gives all that was measured, even if something then failed.
    pub fn run(&self) -> (Value, Done) {
        let (mut result, mut graphs) = (self.describe(), Vec::new());
        let outcome = self.measure(&mut result, &mut graphs);
        result["graphs"] = graphs.into();
        let is_too_large =
            matches!(outcome, Err(Error::DeviceLimit { .. } | Error::OutOfDeviceMemory));
        result["stopped"] = match &outcome {
            Ok(reason) => (*reason).into(),
            Err(cause) => cause.to_string().into(),
        };
        (result, if is_too_large { Ok(()) } else { outcome.map(drop).map_err(Into::into) })
    }

    fn describe(&self) -> Value {
        let system =
            System::new_with_specifics(RefreshKind::nothing().with_cpu(CpuRefreshKind::nothing()));
        let processor =
            system.iter().flat_map(System::cpus).next().map_or("unknown", |cpu| cpu.brand().trim());
        let info = self.gpu.as_ref().map(|gpu| gpu.device().adapter_info());
        json!({
            "version": env!("CARGO_PKG_VERSION"),
            "system": format!("{} on {}", std::env::consts::OS, std::env::consts::ARCH),
            "processor": processor,
            "threads": rayon::current_num_threads(),
            "device": info.as_ref().map_or("CPU", |info| &info.name),
            "driver": info.as_ref().map(|info| format!("{} {}, {}", info.driver, info.driver_info, info.backend)),
            "is_hardware": self.gpu.as_ref().is_some_and(|gpu| !gpu.is_software()),
            "dimensions": self.recipe.dimensions,
        })
    }

    fn recipe_for(&self, model: &Model, gpu: Option<&Gpu>) -> Recipe {
        let mut recipe = self.recipe.clone();
        recipe.backend = if gpu.is_some() { Backend::Gpu } else { Backend::Cpu };
        (recipe.model, recipe.gpu) = (model.clone(), gpu.cloned());
        recipe
    }

    /// Says why it left graphs out, if it did.
    fn measure(&self, result: &mut Value, graphs: &mut Vec<Value>) -> Result<Option<&'static str>> {
        let budget = &mut Budget::new(self.time_limit);
        let ceilings = self.gpu.as_ref().map(|gpu| self.time_device(gpu, result)).transpose()?;
        let headline = steps_of(&self.models[0]);
        for &size in &self.sizes {
            if !has_memory_for(size.nodes, size.edges) {
                return Ok(Some("the next graph would not fit the free memory"));
            } else if !graphs.is_empty() && !budget.allows(&[GENERATING, &headline], size.edges) {
                return Ok(Some("the next graph would not fit the time limit"));
            }
            Run { plan: self, budget, ceilings: ceilings.as_ref(), size, graphs }.measure()?;
        }
        Ok(None)
    }

    fn time_device(&self, gpu: &Gpu, result: &mut Value) -> Result<Ceilings> {
        self.console.note("Timing the device's start and its ceilings");
        self.recipe_for(&self.models[0], Some(gpu)).builder(Graph::from_edges([])?).build()?;
        result["start_up"] = start_up(gpu);
        let ceilings = gpu.ceilings()?;
        result["ceilings"] = json!({
            "copy_bytes_per_second": ceilings.bytes_per_second,
            "gathers_per_second": ceilings.gathers_per_second,
            "ms_per_dispatch": milliseconds(ceilings.dispatch),
            "ms_per_round_trip": milliseconds(ceilings.round_trip),
        });
        Ok(ceilings)
    }
}

/// The benchmark of one graph, whose results go at the end of `graphs`.
struct Run<'a> {
    plan: &'a Benchmark,
    budget: &'a mut Budget,
    ceilings: Option<&'a Ceilings>,
    size: Size,
    graphs: &'a mut Vec<Value>,
}

impl Run<'_> {
    fn measure(&mut self) -> Result<()> {
        let (plan, gpu, size) = (self.plan, self.plan.gpu.as_ref(), self.size);
        let generate = |_: &Self| generate::social(size.nodes, size.edges, plan.recipe.seed);
        let graph = self.timed(GENERATING, generate)?;
        let first = &plan.models[0];
        let (placed, steps) = self.timed(&steps_of(first), |run| run.steps(&graph, first))?;
        self.graphs.push(json!({
            "nodes": size.nodes,
            "edges": size.edges,
            "ms_per_iteration": steps["ms_per_iteration"],
            "force_error": steps["force_error"],
            "models": {first.name(): steps},
        }));
        for model in &plan.models[1..] {
            let steps = |run: &Self| Ok(run.steps(&graph, model)?.1);
            self.if_time(&steps_of(model), &["models", model.name()], steps)?;
        }
        match &plan.scope {
            Scope::Steps => {}
            Scope::Sweep(settings) => {
                for (setting, tuned) in settings {
                    let builder = plan.recipe_for(first, Some(tuned)).builder(placed.clone());
                    self.if_time(setting, &["sweep", setting], |_| {
                        steps::times(&mut builder.build()?)
                    })?;
                }
            }
            Scope::Everything => {
                for model in &plan.models {
                    let on_cpu = (None, "CPU", "cpu_job_seconds");
                    let on_gpu = gpu.map(|_| (gpu, "GPU", "gpu_job_seconds"));
                    for (gpu, side, key) in [on_cpu].into_iter().chain(on_gpu) {
                        let part = format!("the whole job of {} on the {side}", model.name());
                        let job = |run: &Self| run.job(&graph, plan.recipe_for(model, gpu));
                        self.if_time(&part, &["models", model.name(), key], job)?;
                    }
                }
                #[cfg(feature = "viewer")]
                if gpu.is_some() {
                    self.if_time("a frame of the window", &["ms_per_frame"], |_| {
                        let mut layout = plan.recipe_for(first, gpu).builder(placed).build()?;
                        let network = Network::from_graph(&graph);
                        let (time, _) = forcemap::viewer::time_frame(&network, &mut layout)?;
                        Ok(milliseconds(time).into())
                    })?;
                }
            }
        }
        Ok(())
    }

    /// Also gives the graph as it was placed.
    fn steps(&self, graph: &Graph, model: &Model) -> Result<(Graph, Value)> {
        let recipe = self.plan.recipe_for(model, self.plan.gpu.as_ref());
        let placed = steps::placed(graph, &recipe)?;
        let times = match self.ceilings {
            Some(ceilings) => steps::on_gpu(&placed, &recipe, ceilings)?,
            None => steps::times(&mut recipe.builder(placed.clone()).build()?)?,
        };
        Ok((placed, times))
    }

    /// The seconds from a graph in memory to a PNG and a CSV, unless the time runs out.
    fn job(&self, graph: &Graph, recipe: Recipe) -> Result<Value> {
        let folder = scratch_folder()?;
        let mut recipe = as_whole_job(recipe, folder.path());
        let network = Network::from_graph(graph).into();
        recipe.time_limit = Some(self.budget.left());
        let clock = Instant::now();
        rayon::scope(|_| {
            let map = Draft::from_parts(network, graph.clone(), None, &recipe, unwatched)?
                .finish(unwatched)?;
            if map.ending().is_some_and(|ending| ending.outcome == Outcome::TimeLimit) {
                return Ok(Value::Null);
            }
            map.stage_outputs()?.commit()?;
            Ok(clock.elapsed().as_secs_f64().into())
        })
    }

    /// Measures a part if it should end in time, and notes its result under these keys of the last graph.
    fn if_time(
        &mut self,
        part: &str,
        keys: &[&str],
        measure: impl FnOnce(&Self) -> Result<Value>,
    ) -> Result<()> {
        let result = match self.budget.allows(&[part], self.size.edges) {
            true => self.timed(part, measure)?,
            false => Value::Null,
        };
        let graph = self.graphs.len() - 1;
        *keys.iter().fold(&mut self.graphs[graph], |object, key| &mut object[key]) = result;
        Ok(())
    }

    fn timed<T>(&mut self, part: &str, work: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        let (Size { nodes, edges }, left) = (self.size, self.budget.left().as_secs());
        let console = self.plan.console;
        console.note(format_args!("{nodes} nodes, {edges} edges: {part} (at most {left} s left)"));
        let clock = Instant::now();
        work(self).inspect(|_| self.budget.note(part, edges, clock.elapsed()))
    }
}

fn steps_of(model: &Model) -> String {
    format!("the steps of {}", model.name())
}

fn start_up(gpu: &Gpu) -> Value {
    let usage = gpu.usage();
    let pipelines =
        usage.pipelines.iter().map(|&(name, time)| (name.into(), milliseconds(time).into()));
    json!({
        "ms_loading": milliseconds(usage.loading),
        "ms_listing": milliseconds(usage.listing),
        "ms_opening": milliseconds(usage.opening),
        "ms_compiling": milliseconds(usage.compiling),
        "ms_self_test": milliseconds(usage.self_tests.iter().sum()),
        "ms_in_all": milliseconds(usage.start_up()),
        "ms_per_shader": Map::from_iter(pipelines),
    })
}
