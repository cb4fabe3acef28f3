//! How a job uses the cores, where the system tells.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Linux counts a process's time in these ticks a second.
const TICKS: f64 = 100.0;
/// Looking at the threads more often would slow them.
const LOOK_EVERY: Duration = Duration::from_millis(4);

/// The time of all threads so far.
pub fn cpu_seconds() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/stat").ok()?;
    let user_and_system = status.rsplit_once(')')?.1.split_whitespace().skip(11).take(2);
    user_and_system.map(|ticks| Some(ticks.parse::<f64>().ok()? / TICKS)).sum()
}

/// Runs a job, and also gives the seconds in which only one of its threads had work.
pub fn with_serial_seconds<T>(job: impl FnOnce() -> T) -> (T, Option<f64>) {
    let is_done = AtomicBool::new(false);
    let watch = || {
        let (mut serial, mut last) = (Duration::ZERO, Instant::now());
        while !is_done.load(Ordering::Relaxed) {
            std::thread::sleep(LOOK_EVERY);
            let passed = std::mem::replace(&mut last, Instant::now()).elapsed();
            // This thread is the second.
            if running_threads()? == 2 {
                serial += passed;
            }
        }
        Some(serial.as_secs_f64())
    };
    std::thread::scope(|scope| {
        let notifier = scope.spawn(watch);
        let result = job();
        is_done.store(true, Ordering::Relaxed);
        (result, notifier.join().ok().flatten())
    })
}

fn running_threads() -> Option<usize> {
    let threads = std::fs::read_dir("/proc/self/task").ok()?.flatten();
    let statuses = threads.flat_map(|thread| std::fs::read_to_string(thread.path().join("stat")));
    Some(statuses.filter(|status| status.contains(") R ")).count())
}
