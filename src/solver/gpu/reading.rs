//! Reading positions and snapshots, at once or without holding the steps up.

use super::GpuSolver;
use super::readback::{Readback, values};
use crate::diagnostics::Quantity;
use crate::model::StepControl;
use crate::solver::interface::Snapshot;
use crate::{Error, Positions, Result};

/// Copies that were asked for earlier: those under way, and those that have come.
#[derive(Default)]
pub struct Requests {
    pub snapshot_under_way: Option<(Readback<3>, StepControl)>,
    pub snapshot: Option<Snapshot>,
    #[cfg(feature = "viewer")]
    positions_under_way: Option<Readback<1>>,
    #[cfg(feature = "viewer")]
    positions: Option<Positions>,
}

impl GpuSolver {
    pub async fn positions_async(&mut self) -> Result<Positions> {
        let readback = self.reader.start([&self.buffers["state"], &self.buffers["positions"]])?;
        // A native device makes progress only while it is polled, so a thread does the waiting.
        #[cfg(not(target_family = "wasm"))]
        {
            let (gpu, submission) = (self.gpu.clone(), readback.submission.clone());
            crate::support::background::in_background(move |_| gpu.guard(|| gpu.wait(submission)))
                .await?;
        }
        let [state, points] = self.reader.finish(readback)?;
        self.note_state(state, &[])?;
        self.to_positions(&points)
    }

    /// Returns the positions that an earlier call asked for, and asks anew if `ask` is set.
    #[cfg(feature = "viewer")]
    pub fn requested_positions(&mut self, ask: bool) -> Result<Option<Positions>> {
        self.collect_requests()?;
        if ask {
            let readback = self.reader.start([&self.buffers["positions"]])?;
            self.requests.positions_under_way = Some(readback);
        }
        Ok(self.requests.positions.take())
    }

    pub(super) fn start_snapshot(&mut self) -> Result<(Readback<3>, StepControl)> {
        let buffers = ["positions", "forces_before", "heats"].map(|name| &self.buffers[name]);
        Ok((self.reader.start(buffers)?, self.control))
    }

    pub(super) fn finish_snapshot(
        &mut self,
        (readback, control): (Readback<3>, StepControl),
    ) -> Result<Snapshot> {
        let [points, forces, heats] = self.reader.finish(readback)?;
        Ok(Snapshot {
            positions: self.to_positions(&points)?,
            forces: self.flatten(self.order.by_node(values(&forces)).into_iter()),
            heats: if self.has_heats { self.order.by_node(values(&heats)) } else { Vec::new() },
            control,
        })
    }

    pub(super) fn collect_requests(&mut self) -> Result<()> {
        if let Some(under_way) = self.requests.snapshot_under_way.take() {
            self.requests.snapshot = Some(self.finish_snapshot(under_way)?);
        }
        #[cfg(feature = "viewer")]
        if let Some(readback) = self.requests.positions_under_way.take() {
            let [points] = self.reader.finish(readback)?;
            self.requests.positions = Some(self.to_positions(&points)?);
        }
        Ok(())
    }

    /// At most one vector for each node, cut to the layout's dimensions.
    pub(super) fn flatten(&self, vectors: impl Iterator<Item = [f32; 4]>) -> Vec<f32> {
        let (nodes, dimensions) = (self.counts.nodes as usize, self.variant.dimensions as usize);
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
