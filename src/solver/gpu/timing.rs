//! Times the stages of a round: by timestamp queries where the device has them.

use std::time::Duration;

use web_time::Instant;

use super::GpuSolver;
use super::passes::Stage;
use crate::Result;

impl GpuSolver {
    /// Runs one round and returns how long each stage took.
    pub(super) fn time_round(&mut self) -> Result<Vec<Duration>> {
        let gpu = self.gpu.clone();
        if !gpu.device().features().contains(wgpu::Features::TIMESTAMP_QUERY) {
            return self.stages.iter().map(|stage| self.time_by_clock(stage)).collect();
        }
        let stamps = gpu.guard(|| self.stamp_stages())?;
        let tick = f64::from(gpu.queue().get_timestamp_period());
        let nanoseconds = |[start, end]: [u64; 2]| (end.saturating_sub(start) as f64 * tick) as u64;
        let spans = self.reader.values(&stamps)?;
        Ok(spans.into_iter().map(nanoseconds).map(Duration::from_nanos).collect())
    }

    /// The buffer will hold the start and the end of each stage.
    fn stamp_stages(&self) -> Result<wgpu::Buffer> {
        let (gpu, count) = (&self.gpu, 2 * self.stages.len() as u32);
        let descriptor =
            wgpu::QuerySetDescriptor { label: None, ty: wgpu::QueryType::Timestamp, count };
        let query_set = gpu.device().create_query_set(&descriptor);
        let usage = wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC;
        let resolved = gpu.buffer("timestamps", u64::from(count * wgpu::QUERY_SIZE), usage);
        let mut encoder = gpu.encoder();
        for (index, stage) in (0..).zip(&self.stages) {
            let timestamp_writes = Some(wgpu::ComputePassTimestampWrites {
                query_set: &query_set,
                beginning_of_pass_write_index: Some(2 * index),
                end_of_pass_write_index: Some(2 * index + 1),
            });
            let descriptor =
                wgpu::ComputePassDescriptor { label: Some(stage.kind.name()), timestamp_writes };
            let pass = encoder.begin_compute_pass(&descriptor);
            self.record_proven(pass, |pass| stage.record(pass, self.walks))?;
        }
        self.allow_for(1);
        // On macOS, timestamps that are resolved before their passes have ended are mostly zero.
        gpu.wait(gpu.submit(encoder))?;
        let mut encoder = gpu.encoder();
        encoder.resolve_query_set(&query_set, 0..count, &resolved, 0);
        gpu.submit(encoder);
        Ok(resolved)
    }

    /// Includes the cost of a submission, which timestamps leave out.
    fn time_by_clock(&self, stage: &Stage) -> Result<Duration> {
        let start = Instant::now();
        self.run_alone(stage)?;
        Ok(start.elapsed())
    }
}
