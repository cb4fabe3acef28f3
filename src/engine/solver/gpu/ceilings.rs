//! Measures the most that a device can do, with shaders that do one thing each.

use std::time::Duration;

use web_time::Instant;

use super::channel::{Channel, SHARED};
use super::device::Gpu;
use super::dispatch::Dispatch;
use super::source::{COPY, EMPTY, GATHER, Variant};
use super::tuning::{BATCH_TIME, WIDE};
use crate::Result;
use crate::engine::support::median;

/// Two buffers of this size outgrow the caches of today's cards.
const BUFFER_BYTES: u64 = 128 << 20;
const MOST_REPEATS: usize = 1024;
const LAPS: usize = 3;
const ROUND_TRIPS: usize = 21;

/// What no pass on a device can beat, unless its data fits the caches.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Ceilings {
    /// The bytes that a copy reads and writes in a second, both counted.
    pub bytes_per_second: f64,
    /// The vectors of 16 bytes that it reads from random places in a second.
    pub gathers_per_second: f64,
    /// The time of a dispatch that only waits for the one before it.
    pub dispatch: Duration,
    /// The time from submitting nothing to hearing that it is done.
    pub round_trip: Duration,
}

impl Gpu {
    /// Measures its ceilings, which takes about a second and 256 MiB.
    pub fn ceilings(&self) -> Result<Ceilings> {
        let bytes = 1 << BUFFER_BYTES.min(self.largest_binding()).ilog2();
        let [original, copied] =
            self.guard(|| Ok(["original", "copied"].map(|name| self.buffer(name, bytes, SHARED))))?;
        let mut channel = Channel::new(self)?;
        let seconds = |dispatches: &mut dyn Iterator<Item = &Dispatch>| {
            let clock = Instant::now();
            let submission = channel.submit(dispatches)?;
            self.guard(|| self.wait(submission)).map(|()| clock.elapsed().as_secs_f64())
        };
        let median_of = |laps: usize, lap: &dyn Fn() -> Result<f64>| {
            let times = (0..laps).map(|_| lap()).collect::<Result<Vec<_>>>()?;
            Ok(median(times).unwrap_or(0.0))
        };
        let round_trip = median_of(ROUND_TRIPS, &|| seconds(&mut std::iter::empty()))?;
        let time_of = |shader, workgroups| -> Result<f64> {
            let pipeline = self.pipeline(shader, Variant::default())?;
            let buffer = |name: &str| if name == "original" { &original } else { &copied };
            let dispatch = Dispatch::new(self, pipeline, workgroups, buffer)?;
            let repeated = |count| seconds(&mut std::iter::repeat_n(&dispatch, count));
            // These first runs also raise the device's clocks.
            let mut count = 1;
            while count < MOST_REPEATS && repeated(count)? < BATCH_TIME.as_secs_f64() / 2.0 {
                count *= 2;
            }
            Ok(median_of(LAPS, &|| repeated(count))? / count as f64)
        };
        let vectors = bytes / 16;
        let workgroups = (vectors as u32).div_ceil(WIDE);
        let ceilings = Ceilings {
            bytes_per_second: 2.0 * bytes as f64 / time_of(COPY, workgroups)?,
            gathers_per_second: vectors as f64 / time_of(GATHER, workgroups)?,
            dispatch: Duration::from_secs_f64(time_of(EMPTY, 1)?),
            round_trip: Duration::from_secs_f64(round_trip),
        };
        // Work that did not run would look fast.
        channel.read([]).map(|[]| ceilings)
    }
}
