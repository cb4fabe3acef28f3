//! Notes when each stage of a job ends, for `bench --pipeline`.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use forcemap::map::Ending;
use serde_json::{Map, Value, json};

use crate::cores::{cpu_seconds, with_serial_seconds};

#[derive(Clone, Copy)]
struct Mark {
    stage: &'static str,
    time: Instant,
    cpu_seconds: Option<f64>,
}

static MARKS: Mutex<Vec<Mark>> = Mutex::new(Vec::new());
static ENDING: Mutex<Option<Ending>> = Mutex::new(None);

pub fn note_ending(ending: Option<&Ending>) {
    *ENDING.lock().unwrap_or_else(PoisonError::into_inner) = ending.cloned();
}

pub fn end_of(stage: &'static str) {
    let mark = Mark { stage, time: Instant::now(), cpu_seconds: cpu_seconds() };
    MARKS.lock().unwrap_or_else(PoisonError::into_inner).push(mark);
}

/// Runs a job, and gives the time of each stage and how many cores it kept busy.
pub fn measure<E>(job: impl FnOnce() -> Result<(), E>) -> Result<Value, E> {
    end_of("");
    let (outcome, serial_seconds) = with_serial_seconds(job);
    outcome?;
    let marks = MARKS.lock().unwrap_or_else(PoisonError::into_inner);
    let between = |from: Mark, to: Mark| {
        let seconds = (to.time - from.time).as_secs_f64();
        let busy = to.cpu_seconds.zip(from.cpu_seconds).map(|(to, from)| (to - from) / seconds);
        json!({"seconds": seconds, "busy_cores": busy})
    };
    let stages = marks.windows(2).map(|pair| (pair[1].stage.to_owned(), between(pair[0], pair[1])));
    let (first, last) = (marks[0], marks[marks.len() - 1]);
    let mut whole = between(first, last);
    let ending = ENDING.lock().unwrap_or_else(PoisonError::into_inner).take();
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
