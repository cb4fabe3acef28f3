//! One iteration as a list of dispatches, grouped into the stages that the benchmark reports.

use wgpu::Buffer;

use super::buffers::Buffers;
use super::channel::Channel;
use super::counts::Counts;
use super::dispatch::Dispatch;
use super::source::{self, Shader, Variant};
use super::tunables::Tunables;
use super::tuning::{DIGITS, RADIX, SCAN_DIGITS};
use crate::Result;

/// The stages of a round in their order, and then the one that is no part of a plain one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StageKind {
    Bounds,
    Morton,
    Sort,
    Tree,
    Summaries,
    Repulsion,
    Forces,
    Speed,
    Move,
    KeptField,
}

/// The keys in `bench --json` of the stages of a plain round.
pub const STAGE_NAMES: [&str; StageKind::KeptField as usize] =
    ["bounds", "morton", "sort", "tree", "summaries", "repulsion", "forces", "speed", "move"];

pub struct Stage {
    pub kind: StageKind,
    pub dispatches: Vec<Dispatch>,
}

impl Stage {
    /// Its dispatches, once for each turn. The two passes of the repulsion take `traversals` turns.
    pub fn turns(&self, traversals: u32) -> impl Iterator<Item = &[Dispatch]> {
        let turns = if self.kind == StageKind::Repulsion { traversals } else { 1 };
        std::iter::repeat_n(&self.dispatches[..], turns as usize)
    }
}

#[derive(Clone, Copy)]
pub struct Planner<'a> {
    pub channel: &'a Channel,
    pub variant: Variant,
    pub counts: &'a Counts,
    pub buffers: &'a Buffers,
}

impl Planner<'_> {
    pub fn stages(&self) -> Result<Vec<Stage>> {
        use source::{BOUNDS, DISPLACE, FINISH, FORCES, FRAME, HUBS, MORTON, SPEED, TOTALS, TREE};
        let Counts { nodes, leaves, tiles, segments, .. } = *self.counts;
        let Tunables { wide, narrow, .. } = self.variant.tunables;
        let each = |shaders: &[(Shader, u32)]| -> Result<Vec<_>> {
            shaders.iter().map(|&(shader, workgroups)| self.bind(shader, workgroups, &[])).collect()
        };
        let hub_groups = segments.div_ceil(wide).max(1);
        let stages = [
            (StageKind::Bounds, each(&[(BOUNDS, tiles), (FRAME, 1)])?),
            (StageKind::Morton, each(&[(MORTON, nodes.div_ceil(wide))])?),
            (StageKind::Sort, self.sort()?),
            (StageKind::Tree, each(&[(TREE, leaves.div_ceil(narrow))])?),
            (StageKind::Summaries, self.summaries()?),
            (StageKind::Repulsion, self.repulsion([&self.buffers["loop_counts"]; 2])?.dispatches),
            (StageKind::Forces, each(&[(HUBS, hub_groups), (FORCES, nodes.div_ceil(wide))])?),
            (StageKind::Speed, each(&[(TOTALS, tiles), (SPEED, 1)])?),
            (StageKind::Move, each(&[(DISPLACE, tiles), (FINISH, 1)])?),
            (StageKind::KeptField, each(&[(source::KEPT_FIELD, nodes.div_ceil(wide))])?),
        ];
        Ok(stages.map(|(kind, dispatches)| Stage { kind, dispatches }).into())
    }

    /// The far and the near field, with the buffers that each would count its loop iterations into.
    pub fn repulsion(&self, [far, near]: [&Buffer; 2]) -> Result<Stage> {
        let Counts { nodes, leaves, .. } = *self.counts;
        let Tunables { wide, narrow, .. } = self.variant.tunables;
        let dispatches = vec![
            self.bind(source::FAR_FIELD, leaves.div_ceil(narrow), &[("loop_counts", far)])?,
            self.bind(source::NEAR_FIELD, nodes.div_ceil(wide), &[("loop_counts", near)])?,
        ];
        Ok(Stage { kind: StageKind::Repulsion, dispatches })
    }

    fn sort(&self) -> Result<Vec<Dispatch>> {
        const { assert!(DIGITS % 2 == 1, "the last digit must leave the keys in `keys`") };
        let (mut from, mut to) = (&self.buffers["unsorted_keys"], &self.buffers["keys"]);
        let scan = self.bind(source::SORT_SCAN, RADIX / SCAN_DIGITS, &[])?;
        let mut dispatches = Vec::new();
        for digit in 0..DIGITS {
            let own = [("place", &self.constant([digit, 0])?), ("keys", from), ("sorted", to)];
            dispatches.extend([
                self.bind(source::SORT_COUNT, self.counts.tiles, &own)?,
                scan.clone(),
                self.bind(source::SORT_SCATTER, self.counts.tiles, &own)?,
            ]);
            (from, to) = (to, from);
        }
        Ok(dispatches)
    }

    fn summaries(&self) -> Result<Vec<Dispatch>> {
        let (counts, narrow) = (self.counts, self.variant.tunables.narrow);
        let mut dispatches =
            vec![self.bind(source::LEAVES, counts.leaves.div_ceil(narrow), &[])?];
        for (below, [_, length]) in counts.levels().zip(counts.levels().skip(1)) {
            let own = [("below", &self.constant(below)?)];
            dispatches.push(self.bind(source::PYRAMID, length.div_ceil(narrow), &own)?);
        }
        dispatches.push(self.bind(source::CELLS, counts.cells().div_ceil(narrow), &[])?);
        Ok(dispatches)
    }

    /// A name stands for the solver's buffer, unless `own` has another for this dispatch.
    pub fn bind(
        &self,
        shader: Shader,
        workgroups: u32,
        own: &[(&str, &Buffer)],
    ) -> Result<Dispatch> {
        let gpu = &self.channel.gpu;
        Dispatch::new(gpu, gpu.pipeline(shader, self.variant)?, workgroups, |name| {
            own.iter().find(|own| own.0 == name).map_or_else(|| &self.buffers[name], |own| own.1)
        })
    }

    fn constant(&self, value: [u32; 2]) -> Result<Buffer> {
        let (gpu, usage) =
            (&self.channel.gpu, wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST);
        let buffer = gpu.guard(|| Ok(gpu.buffer("constant", 16, usage)))?;
        self.channel.write(&buffer, 0, &value).map(|()| buffer)
    }
}
