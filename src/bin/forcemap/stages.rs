//! Notes when each stage of a job ends, for `bench --pipeline`.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use serde_json::{Map, Value, json};

use crate::cores::{cpu_seconds, with_serial_seconds};

#[derive(Clone, Copy)]
struct Mark {
    stage: &'static str,
    time: Instant,
    cpu_seconds: Option<f64>,
}

static MARKS: Mutex<Vec<Mark>> = Mutex::new(Vec::new());
static GPU_WAIT: Mutex<Duration> = Mutex::new(Duration::ZERO);

pub fn note_gpu_wait(wait: Duration) {
    *GPU_WAIT.lock().unwrap_or_else(PoisonError::into_inner) = wait;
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
    let gpu_wait = *GPU_WAIT.lock().unwrap_or_else(PoisonError::into_inner);
    whole["host_seconds"] = (last.time - first.time).saturating_sub(gpu_wait).as_secs_f64().into();
    whole["one_thread_seconds"] = serial_seconds.into();
    whole["stages"] = Map::from_iter(stages).into();
    Ok(whole)
}
