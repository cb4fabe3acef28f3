//! Gathers a [`Sample`] on the device.

use wgpu::Buffer;

use super::buffers::{SHARED, write};
use super::passes::{Planner, Stage, StageKind};
use super::source;
use super::tuning::NARROW;
use crate::Result;
use crate::solver::interface::Sample;

pub struct Sampler {
    pub sample: Sample,
    pub stage: Stage,
    pub lengths: Buffer,
    pub points: Buffer,
}

impl Sampler {
    pub fn new(planner: &Planner<'_>, sample: &Sample) -> Result<Self> {
        let gpu = planner.gpu;
        let Sample { pairs, nodes } = sample;
        // A binding cannot be empty.
        let buffer = |name, length: usize, stride| {
            gpu.guard(|| Ok(gpu.buffer(name, length.max(1) as u64 * stride, SHARED)))
        };
        let (ends, picks) = (buffer("pairs", pairs.len(), 8)?, buffer("picks", nodes.len(), 4)?);
        let lengths = buffer("lengths", pairs.len(), 4)?;
        let points = buffer("points", nodes.len(), 16)?;
        write(gpu, &ends, 0, pairs)?;
        write(gpu, &picks, 0, nodes)?;
        let own = [("pairs", &ends), ("picks", &picks), ("lengths", &lengths), ("points", &points)];
        let workgroups = (pairs.len().max(nodes.len()) as u32).div_ceil(NARROW);
        let dispatches = vec![planner.bind(source::SAMPLE, workgroups, &own)?];
        let stage = Stage { kind: StageKind::Sample, dispatches };
        Ok(Self { sample: sample.clone(), stage, lengths, points })
    }
}
