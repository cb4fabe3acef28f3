//! Reading positions and snapshots, at once or without holding the steps up.

use wgpu::Buffer;

use super::GpuSolver;
use super::channel::{Readback, values};
use crate::engine::limits::Quantity;
use crate::engine::model::StepControl;
use crate::engine::model::temperature::Heat;
use crate::engine::solver::interface::Snapshot;
use crate::{Error, Positions, Result};

/// Copies that were asked for earlier: those under way, and those that have come.
#[derive(Default)]
pub struct Requests {
    pub snapshot_under_way: Option<(Readback<3>, StepControl)>,
    pub snapshot: Option<Snapshot>,
    positions_under_way: Option<Readback<1>>,
}

impl GpuSolver {
    pub async fn positions_async(&mut self) -> Result<Positions> {
        self.end_burst()?;
        let readback = self.channel.start([&self.buffers["state"], &self.buffers["positions"]])?;
        // A native device makes progress only while it is polled, so a thread does the waiting.
        #[cfg(not(target_family = "wasm"))]
        {
            let (gpu, submission) = (self.gpu.clone(), readback.submission.clone());
            crate::engine::support::background::in_background(move |_| {
                gpu.guard(|| gpu.wait(submission))
            })
            .await?;
        }
        let [state, points] = self.channel.finish(readback)?;
        self.note_state(state, &[])?;
        self.to_positions(&points)
    }

    /// Begins to copy the positions, unless a copy is under way. Says whether it has.
    pub fn request_positions(&mut self) -> Result<bool> {
        let is_free = self.requests.positions_under_way.is_none();
        if is_free {
            let readback = self.channel.start([&self.buffers["positions"]])?;
            self.requests.positions_under_way = Some(readback);
        }
        Ok(is_free)
    }

    /// The positions that were requested, once they have come. It never waits.
    pub fn arrived_positions(&mut self) -> Result<Option<Positions>> {
        let under_way = &mut self.requests.positions_under_way;
        let has_come = under_way
            .as_mut()
            .map_or(Ok(false), |own| self.gpu.has_finished(&mut own.submission))?;
        let Some(readback) = under_way.take_if(|_| has_come) else { return Ok(None) };
        let [points] = self.channel.finish(readback)?;
        self.to_positions(&points).map(Some)
    }

    pub(super) fn snapshot_buffers(&self) -> [Buffer; 3] {
        ["positions", "forces_before", "heats"].map(|name| self.buffers[name].clone())
    }

    pub(super) fn read_snapshot(&mut self) -> Result<Snapshot> {
        let contents = self.channel.read(self.snapshot_buffers().each_ref())?;
        self.to_snapshot(contents, self.control)
    }

    fn to_snapshot(
        &self,
        [points, forces, heats]: [Vec<u8>; 3],
        control: StepControl,
    ) -> Result<Snapshot> {
        let heats = self.first_heat.map(|first| {
            let or_first = |heat: Heat| if heat.temperature == 0.0 { first } else { heat };
            self.order.by_node(values(&heats).map(or_first))
        });
        Ok(Snapshot {
            positions: self.to_positions(&points)?,
            forces: self.flatten(self.order.by_node(values(&forces)).into_iter()),
            heats: heats.unwrap_or_default(),
            control,
        })
    }

    pub(super) fn collect_requests(&mut self) -> Result<()> {
        if let Some((readback, control)) = self.requests.snapshot_under_way.take() {
            let contents = self.channel.finish(readback)?;
            self.requests.snapshot = Some(self.to_snapshot(contents, control)?);
        }
        Ok(())
    }

    /// At most one vector for each node, cut to the layout's dimensions.
    pub(super) fn flatten(&self, vectors: impl Iterator<Item = [f32; 4]>) -> Vec<f32> {
        let (nodes, dimensions) = (self.order.count, self.variant.dimensions as usize);
        let mut coordinates = Vec::with_capacity(vectors.size_hint().0 * dimensions);
        vectors.take(nodes).for_each(|vector| coordinates.extend(&vector[..dimensions]));
        coordinates
    }

    pub(super) fn to_positions(&self, points: &[u8]) -> Result<Positions> {
        let coordinates = self.flatten(values(points));
        if !coordinates.iter().all(|&x| Quantity::COORDINATE.admits(x)) {
            return Err(Error::Device("it returned positions that are not finite".into()));
        }
        Ok(Positions::trusted(self.variant.dimensions as usize, coordinates))
    }
}
