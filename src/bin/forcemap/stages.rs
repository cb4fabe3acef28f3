//! Notes when each stage of a job ends, for `bench --pipeline`.

use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use serde_json::{Map, Value, json};

/// Linux counts a process's time in these ticks a second.
const TICKS: f64 = 100.0;

#[derive(Clone, Copy)]
struct Mark {
    stage: &'static str,
    time: Instant,
    cpu_seconds: Option<f64>,
}

static MARKS: Mutex<Vec<Mark>> = Mutex::new(Vec::new());

pub fn end_of(stage: &'static str) {
    let mark = Mark { stage, time: Instant::now(), cpu_seconds: cpu_seconds() };
    MARKS.lock().unwrap_or_else(PoisonError::into_inner).push(mark);
}

/// Runs a job, and gives the time of each stage and how many cores it kept busy.
pub fn measure<E>(job: impl FnOnce() -> Result<(), E>) -> Result<Value, E> {
    end_of("");
    job()?;
    let marks = MARKS.lock().unwrap_or_else(PoisonError::into_inner);
    let between = |from: Mark, to: Mark| {
        let seconds = (to.time - from.time).as_secs_f64();
        let busy = to.cpu_seconds.zip(from.cpu_seconds).map(|(to, from)| (to - from) / seconds);
        json!({"seconds": seconds, "busy_cores": busy})
    };
    let stages = marks.windows(2).map(|pair| (pair[1].stage.to_owned(), between(pair[0], pair[1])));
    let mut whole = between(marks[0], marks[marks.len() - 1]);
    whole["stages"] = Map::from_iter(stages).into();
    Ok(whole)
}

/// The time of all threads so far, where the system tells.
fn cpu_seconds() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/stat").ok()?;
    let user_and_system = status.rsplit_once(')')?.1.split_whitespace().skip(11).take(2);
    user_and_system.map(|ticks| Some(ticks.parse::<f64>().ok()? / TICKS)).sum()
}
