//! Times the stages of a round: by timestamp queries where the device has them.

use std::time::Duration;

use web_time::Instant;

use super::device::Gpu;
use super::passes::Stage;
use super::readback::Reader;
use crate::Result;

/// Runs one round and returns how long each stage took.
pub fn time_round(gpu: &Gpu, stages: &[Stage], walks: u32) -> Result<Vec<Duration>> {
    if gpu.device().features().contains(wgpu::Features::TIMESTAMP_QUERY) {
        gpu.guard(|| by_timestamps(gpu, stages, walks))
    } else {
        stages.iter().map(|stage| gpu.guard(|| by_clock(gpu, stage, walks))).collect()
    }
}

fn by_timestamps(gpu: &Gpu, stages: &[Stage], walks: u32) -> Result<Vec<Duration>> {
    let count = 2 * stages.len() as u32;
    let descriptor =
        wgpu::QuerySetDescriptor { label: None, ty: wgpu::QueryType::Timestamp, count };
    let query_set = gpu.device().create_query_set(&descriptor);
    let usage = wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC;
    let resolved = gpu.buffer("timestamps", u64::from(count * wgpu::QUERY_SIZE), usage);
    let mut encoder = gpu.encoder();
    for (index, stage) in (0..).zip(stages) {
        let timestamp_writes = Some(wgpu::ComputePassTimestampWrites {
            query_set: &query_set,
            beginning_of_pass_write_index: Some(2 * index),
            end_of_pass_write_index: Some(2 * index + 1),
        });
        let descriptor = wgpu::ComputePassDescriptor { label: Some(stage.name), timestamp_writes };
        stage.record(&mut encoder.begin_compute_pass(&descriptor), walks);
    }
    // On macOS, timestamps that are resolved before their passes have ended are mostly zero.
    gpu.wait(gpu.submit(encoder))?;
    let mut encoder = gpu.encoder();
    encoder.resolve_query_set(&query_set, 0..count, &resolved, 0);
    gpu.submit(encoder);

    let tick = f64::from(gpu.queue().get_timestamp_period());
    let nanoseconds = |[start, end]: [u64; 2]| (end.saturating_sub(start) as f64 * tick) as u64;
    let spans = Reader::new(gpu)?.values(&resolved)?;
    Ok(spans.into_iter().map(nanoseconds).map(Duration::from_nanos).collect())
}

/// Includes the cost of a submission, which timestamps leave out.
fn by_clock(gpu: &Gpu, stage: &Stage, walks: u32) -> Result<Duration> {
    let mut encoder = gpu.encoder();
    stage.record(&mut encoder.begin_compute_pass(&Default::default()), walks);
    let (commands, start) = (encoder.finish(), Instant::now());
    gpu.wait(gpu.submit_finished([commands]))?;
    Ok(start.elapsed())
}
