//! Notes when each stage of a job ends, for `bench --pipeline`.

use std::time::{Duration, Instant};

use forcemap::map::options::Job;
use forcemap::map::{Event, Stage};
use serde_json::{Map, Value, json};

use crate::console::{Console, Done};
use crate::cores::{cpu_seconds, with_serial_seconds};
use crate::layout::run_job;

#[derive(Clone, Copy)]
struct Mark {
    stage: &'static str,
    time: Instant,
    cpu_seconds: Option<f64>,
}

impl Mark {
    fn now(stage: &'static str) -> Self {
        Self { stage, time: Instant::now(), cpu_seconds: cpu_seconds() }
    }
}

/// Runs a job, and gives the time of each stage and how many cores it kept busy.
pub fn measure(job: &Job, console: Console) -> Done<Value> {
    let (mut marks, mut ending) = (vec![Mark::now("")], None);
    let mut note = |event: Event<'_>| match event {
        Event::Finished(stage) => marks.push(Mark::now(key_of(stage))),
        Event::Ended(own) => ending = Some(own.clone()),
        _ => {}
    };
    let (outcome, serial_seconds) = with_serial_seconds(|| run_job(job, false, console, &mut note));
    outcome?;
    let between = |from: Mark, to: Mark| {
        let seconds = (to.time - from.time).as_secs_f64();
        let busy = to.cpu_seconds.zip(from.cpu_seconds).map(|(to, from)| (to - from) / seconds);
        json!({"seconds": seconds, "busy_cores": busy})
    };
    let stages = marks.windows(2).map(|pair| (pair[1].stage.to_owned(), between(pair[0], pair[1])));
    let (first, last) = (marks[0], marks[marks.len() - 1]);
    let mut whole = between(first, last);
    let gpu_wait = ending.as_ref().map_or(Duration::ZERO, |ending| ending.gpu_wait);
    whole["host_seconds"] = (last.time - first.time).saturating_sub(gpu_wait).as_secs_f64().into();
    whole["one_thread_seconds"] = serial_seconds.into();
    whole["solver_builds"] = ending.as_ref().map(|ending| ending.solver_builds).into();
    let usage = ending.and_then(|ending| ending.gpu_usage).unwrap_or_default();
    whole["compiled_shaders"] = usage.pipelines.len().into();
    whole["self_tests"] = usage.self_tests.len().into();
    whole["uploaded_bytes"] = usage.uploaded_bytes.into();
    whole["stages"] = Map::from_iter(stages).into();
    Ok(whole)
}

fn key_of(stage: Stage) -> &'static str {
    match stage {
        Stage::Reading => "reading",
        Stage::Graph => "graph",
        Stage::Communities => "communities",
        Stage::Colors => "colours",
        Stage::Placement => "placement",
        Stage::Iterations => "iterations",
        Stage::Routing => "routing",
        _ => "output",
    }
}
