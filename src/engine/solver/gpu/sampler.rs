//! Gathers a [`Sample`] on the device.

use wgpu::Buffer;

use super::GpuSolver;
use super::channel::{SHARED, values};
use super::dispatch::Dispatch;
use super::passes::Planner;
use super::source;
use crate::Result;
use crate::engine::solver::interface::{Sample, Sampled};

/// An epoch and an iteration.
type Stamp = (u32, u64);

pub struct Sampler {
    pub sample: Sample,
    pub dispatch: Dispatch,
    pub lengths: Buffer,
    pub points: Buffer,
    /// The content of both at some time, if a burst has brought it.
    pub taken: Option<(Stamp, [Vec<u8>; 2])>,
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
        Ok(Self { sample: sample.clone(), dispatch, lengths, points, taken: None })
    }
}

impl GpuSolver {
    pub(super) fn provide_sampler(&mut self, sample: &Sample) -> Result<()> {
        if self.sampler.as_ref().is_none_or(|sampler| sampler.sample != *sample) {
            self.sampler = Some(Sampler::new(&self.planner(), sample)?);
        }
        Ok(())
    }

    pub(super) fn read_sample(&mut self, sample: &Sample) -> Result<Sampled> {
        self.provide_sampler(sample)?;
        let [mut lengths, mut points] = [Vec::new(), Vec::new()];
        if let Some(sampler) = &mut self.sampler {
            let now = (self.epoch, self.control.iteration);
            [lengths, points] = match sampler.taken.take().filter(|(then, _)| *then == now) {
                Some((_, bytes)) => bytes,
                None => {
                    self.channel.submit([&sampler.dispatch])?;
                    self.channel.read([&sampler.lengths, &sampler.points])?
                }
            };
        }
        Ok(Sampled {
            lengths: values::<f32>(&lengths).take(sample.pairs.len()).map(f64::from).collect(),
            points: self.to_positions(&points[..16 * sample.nodes.len()])?,
        })
    }
}
