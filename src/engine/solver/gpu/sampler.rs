//! Gathers a [`Sample`] on the device.

use wgpu::Buffer;

use super::channel::SHARED;
use super::dispatch::Dispatch;
use super::passes::Planner;
use super::source;
use crate::Result;
use crate::engine::solver::interface::Sample;

pub struct Sampler {
    pub sample: Sample,
    pub dispatch: Dispatch,
    pub lengths: Buffer,
    pub points: Buffer,
}

impl Sampler {
    pub fn new(planner: &Planner<'_>, sample: &Sample) -> Result<Self> {
        let (channel, gpu) = (planner.channel, &planner.channel.gpu);
        let Sample { pairs, nodes } = sample;
        // A binding cannot be empty.
        let buffer = |name, length: usize, stride| {
            gpu.guard(|| Ok(gpu.buffer(name, length.max(1) as u64 * stride, SHARED)))
        };
        let (ends, picks) = (buffer("pairs", pairs.len(), 8)?, buffer("picks", nodes.len(), 4)?);
        let lengths = buffer("lengths", pairs.len(), 4)?;
        let points = buffer("points", nodes.len(), 16)?;
        channel.write(&ends, 0, pairs)?;
        channel.write(&picks, 0, nodes)?;
        let own = [("pairs", &ends), ("picks", &picks), ("lengths", &lengths), ("points", &points)];
        let workgroups =
            (pairs.len().max(nodes.len()) as u32).div_ceil(planner.variant.tunables.narrow);
        let dispatch = planner.bind(source::SAMPLE, workgroups, &own)?;
        Ok(Self { sample: sample.clone(), dispatch, lengths, points })
    }
}
