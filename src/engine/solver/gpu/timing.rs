//! Times each dispatch of a round: by timestamp queries where the device has them.

use std::time::Duration;

use web_time::Instant;

use super::GpuSolver;
use super::dispatch::Dispatch;
use super::passes::StageKind;
use super::schedule::Round;
use super::traffic::traffic;
use crate::Result;
use crate::engine::support::median;
use crate::engine::system::System;

/// A median is taken over this many rounds, or as many as the time allows.
const MOST_ROUNDS: usize = 15;

/// What one shader takes in a step, with all its dispatches, and the least that it has to move.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PassTime {
    /// The name of its file.
    pub name: &'static str,
    /// The median over several steps.
    pub time: Duration,
    /// How often a step dispatches it.
    pub dispatches: usize,
    /// The bytes that it reads or writes in order, if none is touched twice.
    pub bytes: u64,
    /// The places that it reads or writes out of order.
    pub gathers: u64,
}

type DispatchTimes = Vec<(StageKind, &'static str, Duration)>;

impl GpuSolver {
    /// Takes steps for about so long, and times each pass.
    pub fn time_passes(&mut self, system: System<'_>, time: Duration) -> Result<Vec<PassTime>> {
        self.follow(system)?;
        let (clock, mut rounds) = (Instant::now(), Vec::new());
        while rounds.is_empty() || (rounds.len() < MOST_ROUNDS && clock.elapsed() < time) {
            let iteration = self.control.iteration;
            let mut times = self.time_round(Round::Plain)?;
            if self.control.iteration == iteration {
                continue;
            } else if !system.rules.prevents_overlap() {
                times.extend(self.time_round(Round::Recall)?.first());
            }
            rounds.push(times);
        }
        let mut passes = Vec::<PassTime>::new();
        for &(_, name, _) in &rounds[0] {
            if let Some(known) = passes.iter_mut().find(|pass| pass.name == name) {
                known.dispatches += 1;
                continue;
            }
            let seconds = rounds.iter().map(|times| {
                times.iter().filter(|own| own.1 == name).map(|own| own.2.as_secs_f64()).sum()
            });
            let time = Duration::from_secs_f64(median(seconds).unwrap_or(0.0));
            let [bytes, gathers] = traffic(name, &self.counts, &self.order, system);
            passes.push(PassTime { name, time, dispatches: 1, bytes, gathers });
        }
        Ok(passes)
    }

    /// The rounds that the device has run, and the time that the host took to encode them.
    pub fn rounds_so_far(&self) -> (u32, Duration) {
        (self.rounds.counted, self.channel.encoding.get())
    }

    /// Runs one round.
    pub(super) fn time_round(&mut self, round: Round) -> Result<DispatchTimes> {
        let (kinds, dispatches): (Vec<_>, Vec<_>) =
            self.dispatches_of(round).map(|(kind, dispatch)| (kind, dispatch.clone())).unzip();
        // A round too long for one submission is timed by the clock, since some drivers stamp a
        // pass that is alone in its submission before it has run.
        let has_stamps = self.gpu.device().features().contains(wgpu::Features::TIMESTAMP_QUERY);
        let by_clock = |dispatch| {
            // Includes the cost of a submission, which timestamps leave out.
            let start = Instant::now();
            self.run_alone(dispatch).map(|()| start.elapsed())
        };
        let times = match has_stamps && self.rounds_per_submission() > 0 {
            true => self.time_by_stamps(&dispatches)?,
            false => dispatches.chunks(1).map(by_clock).collect::<Result<_>>()?,
        };
        self.confirm(&[round])?;
        let named = kinds.into_iter().zip(dispatches).zip(times);
        Ok(named.map(|((kind, dispatch), time)| (kind, dispatch.name, time)).collect())
    }

    /// Each dispatch gets a compute pass of its own, so that its time leaves out the count of completions.
    fn time_by_stamps(&mut self, dispatches: &[Dispatch]) -> Result<Vec<Duration>> {
        let (gpu, count) = (self.gpu.clone(), 2 * dispatches.len() as u32);
        let (query_set, resolved) = gpu.guard(|| {
            let stamps =
                wgpu::QuerySetDescriptor { label: None, ty: wgpu::QueryType::Timestamp, count };
            let usage = wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC;
            let resolved = gpu.buffer("timestamps", u64::from(count * wgpu::QUERY_SIZE), usage);
            Ok((gpu.device().create_query_set(&stamps), resolved))
        })?;
        let stamped = |encoder: &mut wgpu::CommandEncoder| {
            for (index, dispatch) in (0..).zip(dispatches) {
                let timestamp_writes = Some(wgpu::ComputePassTimestampWrites {
                    query_set: &query_set,
                    beginning_of_pass_write_index: Some(2 * index),
                    end_of_pass_write_index: Some(2 * index + 1),
                });
                let label = Some(dispatch.name);
                let descriptor = wgpu::ComputePassDescriptor { label, timestamp_writes };
                dispatch.record(&mut encoder.begin_compute_pass(&descriptor));
            }
        };
        self.allow_for(1);
        let submission = self.channel.submit_between(stamped, [], |_| ())?;
        // On macOS, timestamps that are resolved before their passes have ended are mostly zero.
        gpu.guard(|| gpu.wait(submission))?;
        let resolve = |encoder: &mut wgpu::CommandEncoder| {
            encoder.resolve_query_set(&query_set, 0..count, &resolved, 0);
        };
        self.channel.submit_between(resolve, [], |_| ())?;
        let tick = f64::from(gpu.queue().get_timestamp_period());
        let nanoseconds = |[start, end]: [u64; 2]| (end.saturating_sub(start) as f64 * tick) as u64;
        let spans = self.channel.values(&resolved)?;
        Ok(spans.into_iter().map(nanoseconds).map(Duration::from_nanos).collect())
    }
}
