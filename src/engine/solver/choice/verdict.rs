//! What is known of this machine's best GPU, and for how long that is believed.

use std::fmt;

use super::timings::{LEAST_SIZE, TIMED_SIZES, Timings, Workload};
use crate::MAX_NODES;
use crate::engine::model::FarField;

pub(super) const DAY: u64 = 24 * 60 * 60;
/// A failure or a close call is tried again after so long, since a busy machine or a flat battery
/// may have caused it.
const DOUBTFUL_FOR: u64 = 7 * DAY;
/// Any other verdict lasts so long. While the CPU wins no driver is loaded, so only time can reveal a
/// new card.
const CLEAR_FOR: u64 = 90 * DAY;
/// A call is close if neither side is this many times as fast as the other.
const CLOSE: f64 = 2.0;

/// How this machine's best GPU compares with its CPU. [`Backend::Auto`](crate::Backend::Auto) goes by it.
///
/// It displays as a sentence that gives the choice and its reasons.
#[derive(Clone, Debug, PartialEq)]
pub struct GpuVerdict {
    /// In seconds since 1970.
    pub(super) taken: u64,
    pub(super) finding: Finding,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Finding {
    NoHardware,
    /// With the cause.
    Failed(String),
    /// With the adapter and its driver.
    Timed(String, Timings),
}

impl GpuVerdict {
    /// Whether this work ends sooner on a device that has yet to be opened.
    pub(super) fn wins(&self, workload: Workload) -> bool {
        let is_faster = |timings: Timings| timings.speedup(workload) > 1.0;
        workload.size >= LEAST_SIZE && self.timings().is_some_and(is_faster)
    }

    pub(super) fn is_fresh(&self, workload: Workload, now: u64) -> bool {
        let is_doubtful = match &self.finding {
            Finding::NoHardware => false,
            Finding::Failed(_) => true,
            Finding::Timed(_, timings) => (1.0 / CLOSE..CLOSE).contains(&timings.speedup(workload)),
        };
        now.abs_diff(self.taken) < if is_doubtful { DOUBTFUL_FOR } else { CLEAR_FOR }
    }

    pub(super) fn timings(&self) -> Option<Timings> {
        if let Finding::Timed(_, timings) = self.finding { Some(timings) } else { None }
    }

    /// One line, with tabs between its fields.
    pub(super) fn to_text(&self) -> String {
        let plain = |text: &str| text.replace(char::is_control, " ");
        let finding = match &self.finding {
            Finding::NoHardware => "none".to_owned(),
            Finding::Failed(cause) => format!("failed\t{}", plain(cause)),
            Finding::Timed(adapter, timings) => {
                format!("timed\t{}\t{}", plain(adapter), timings.to_text())
            }
        };
        format!("{}\t{finding}", self.taken)
    }

    pub(super) fn from_text(text: &str) -> Option<Self> {
        let (taken, finding) = text.split_once('\t')?;
        let finding = match Vec::from_iter(finding.split('\t'))[..] {
            ["none"] => Finding::NoHardware,
            ["failed", cause] => Finding::Failed(cause.into()),
            ["timed", adapter, timings] => {
                Finding::Timed(adapter.into(), Timings::from_text(timings)?)
            }
            _ => return None,
        };
        Some(Self { taken: taken.parse().ok()?, finding })
    }
}

impl fmt::Display for GpuVerdict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Timings { start, gpu, cpu } = match &self.finding {
            Finding::NoHardware => return write!(out, "auto found no hardware GPU"),
            Finding::Failed(cause) => {
                return write!(out, "auto takes the CPU for a week, since {cause}");
            }
            Finding::Timed(_, timings) => timings,
        };
        let usual = |nodes| Workload::of(nodes as f64, FarField::every(10), None);
        match (0..=MAX_NODES).step_by(10_000).find(|&nodes| self.wins(usual(nodes))) {
            Some(nodes) => {
                write!(out, "auto takes it for a default layout from about {nodes} nodes")?
            }
            None => write!(out, "auto prefers the CPU for a default layout")?,
        }
        let [gpu, cpu] = [gpu, cpu].map(|[_, [_, plain, _]]| 1000.0 * plain);
        write!(out, ": it starts in {start:.2} s, and a step on {} nodes takes ", TIMED_SIZES[1])?;
        write!(out, "{gpu:.2} ms where the CPU's takes {cpu:.2} ms")
    }
}
