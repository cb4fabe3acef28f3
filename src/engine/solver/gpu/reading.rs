//! Reading positions and snapshots, at once or without holding the steps up.

use wgpu::Buffer;

use super::GpuSolver;
use super::channel::{Readback, values};
use crate::engine::limits::Quantity;
use crate::engine::model::StepControl;
use crate::engine::model::temperature::Heat;
use crate::engine::solver::interface::Snapshot;
use crate::engine::system::Patch;
use crate::{Error, Positions, Result};

/// Copies that were asked for earlier: those under way, and those that have come.
#[derive(Default)]
pub struct Requests {
    pub snapshot_under_way: Option<(Readback<3>, StepControl)>,
    pub snapshot: Option<Snapshot>,
    positions_under_way: Option<LateCopy>,
}

/// A copy of the positions of so many nodes, with the edits that came after it.
struct LateCopy {
    readback: Readback<1>,
    nodes: usize,
    edits: Vec<Box<Carrier>>,
}

type Carrier = dyn Fn(&Positions) -> Positions + Send + Sync;

/// A copy that has missed more edits than this is no longer being waited for.
const MOST_MISSED: usize = 64;

impl Requests {
    /// Only the positions are kept. Else a caller who edits in every frame would never get any.
    pub fn follow(&mut self, patch: &Patch) {
        let mut late = self.positions_under_way.take().filter(|own| own.edits.len() < MOST_MISSED);
        late.iter_mut().for_each(|own| own.edits.push(Box::new(patch.carrier())));
        *self = Self { positions_under_way: late, ..Self::default() };
    }

    /// Comes before a read that waits, after which a poll must not go back in time.
    pub fn outdate_positions(&mut self) {
        self.positions_under_way = None;
    }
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
            self.requests.positions_under_way =
                Some(LateCopy { readback, nodes: self.order.count, edits: Vec::new() });
        }
        Ok(is_free)
    }

    /// The positions that were requested, once they have come. It never waits.
    pub fn arrived_positions(&mut self) -> Result<Option<Positions>> {
        let under_way = &mut self.requests.positions_under_way;
        let has_come = under_way
            .as_mut()
            .map_or(Ok(false), |own| self.gpu.has_finished(&mut own.readback.submission))?;
        let Some(late) = under_way.take_if(|_| has_come) else { return Ok(None) };
        let [points] = self.channel.finish(late.readback)?;
        let then = self.first_positions(late.nodes, &points)?;
        Ok(Some(late.edits.iter().fold(then, |positions, carry| carry(&positions))))
    }

    pub(super) fn snapshot_buffers(&self) -> [Buffer; 3] {
        ["positions", "forces_before", "heats"].map(|name| self.buffers[name].clone())
    }

    pub(super) fn read_snapshot(&mut self) -> Result<Snapshot> {
        self.requests.outdate_positions();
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

    /// The vectors, cut to the layout's dimensions.
    pub(super) fn flatten(&self, vectors: impl Iterator<Item = [f32; 4]>) -> Vec<f32> {
        let dimensions = self.variant.dimensions as usize;
        let mut coordinates = Vec::with_capacity(vectors.size_hint().0 * dimensions);
        vectors.for_each(|vector| coordinates.extend(&vector[..dimensions]));
        coordinates
    }

    pub(super) fn to_positions(&self, points: &[u8]) -> Result<Positions> {
        self.first_positions(self.order.count, points)
    }

    /// The buffer has room for more.
    fn first_positions(&self, nodes: usize, points: &[u8]) -> Result<Positions> {
        let coordinates = self.flatten(values(points).take(nodes));
        if !coordinates.iter().all(|&x| Quantity::COORDINATE.admits(x)) {
            return Err(Error::Device("it returned positions that are not finite".into()));
        }
        Ok(Positions::trusted(self.variant.dimensions as usize, coordinates))
    }
}
