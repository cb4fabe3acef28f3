//! The one error type of the library.

use std::fmt::Display;

use crate::{Hint, Warning};

/// The result of every fallible call in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call failed. A call that fails leaves its graph or layout usable.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number or name that the place it was given for cannot take.
    #[error("{place} is {value}, but must be {expected}")]
    #[non_exhaustive]
    InvalidValue {
        /// What the value was given for, such as "the weight of edge 3".
        place: String,
        /// The value as given.
        value: String,
        /// What would have been accepted.
        expected: String,
    },

    /// A node number past the end of the graph.
    #[error("there is no node {node}: the graph has {nodes} nodes, numbered from 0")]
    #[non_exhaustive]
    NoSuchNode {
        /// The number asked for.
        node: u32,
        /// How many nodes there are.
        nodes: usize,
    },

    /// An edge that the graph does not have.
    #[error("there is no edge from node {from} to node {to}")]
    #[non_exhaustive]
    NoSuchEdge {
        /// The source asked for.
        from: u32,
        /// The target asked for.
        to: u32,
    },

    /// More nodes or edges than [`MAX_NODES`](crate::MAX_NODES) or [`MAX_EDGES`](crate::MAX_EDGES).
    #[error("the graph has more than {limit} {what}, which is the limit")]
    #[non_exhaustive]
    TooLarge {
        /// "nodes" or "edges".
        what: &'static str,
        /// The most that is accepted.
        limit: usize,
    },

    /// Options that do not go together, or a request that this build or system cannot serve.
    #[error("{0}")]
    Unsupported(String),

    /// The forces left the range of `f32`. The positions are those of the last good step.
    #[error(
        "the forces grew too large to compute: normalize the weights, or lower the edge weight \
         influence, the masses or the scaling"
    )]
    Overflow,

    /// Each swing of the layout was wider than the last, so its positions are of no use.
    #[error("{}", self.worded(Hint::to_string))]
    #[non_exhaustive]
    Diverged {
        /// It says so, and what would help.
        warning: Warning,
    },

    /// An output would replace a file of the user's with one that holds less. Nothing was written.
    #[error("{}", self.worded(Hint::to_string))]
    #[non_exhaustive]
    WouldLose {
        /// It names the file, and what would be lost.
        warning: Warning,
    },

    /// A progress callback asked for an end before there was anything to keep.
    #[error("the work was cancelled")]
    Cancelled,

    /// No graphics adapter could be opened.
    #[error("no GPU is available: {0}")]
    NoAdapter(String),

    /// The device was reset, unplugged or destroyed.
    #[error("the GPU device was lost")]
    DeviceLost,

    /// The device could not allocate a buffer.
    #[error("the GPU ran out of memory")]
    OutOfDeviceMemory,

    /// The graph needs more than one of the device's limits allows.
    #[error("the graph is past the GPU's limit {name}: it needs {needed}, and {limit} is allowed")]
    #[non_exhaustive]
    DeviceLimit {
        /// The limit, as wgpu names it.
        name: &'static str,
        /// What the graph needs.
        needed: u64,
        /// What the device allows.
        limit: u64,
    },

    /// Any other refusal from wgpu or the driver.
    #[error("the GPU failed: {0}")]
    Device(String),

    /// A file could not be opened, read or written.
    #[error("{file}: {cause}")]
    #[non_exhaustive]
    Io {
        /// The file's name.
        file: String,
        /// What the system reported.
        cause: std::io::Error,
    },

    /// A file's content is damaged, ambiguous or past a limit.
    #[error("{}", self.worded(Hint::to_string))]
    #[non_exhaustive]
    Parse {
        /// The file's name.
        file: String,
        /// The line, counted from 1, where the fault has one.
        line: Option<usize>,
        /// What is wrong.
        cause: String,
        /// What would settle it, where that is known.
        hint: Option<Hint>,
    },
}

impl Error {
    /// The message, with its [`Hint`], if it has one, in the caller's words.
    pub fn worded(&self, words: impl FnOnce(&Hint) -> String) -> String {
        if let Self::Diverged { warning } | Self::WouldLose { warning } = self {
            return warning.worded(words);
        }
        let Self::Parse { file, line, cause, hint } = self else { return self.to_string() };
        let line = line.map(|line| format!(", line {line}")).unwrap_or_default();
        Warning::new(format_args!("{file}{line}: {cause}"), hint.clone()).worded(words)
    }

    /// Whether the CPU could do what the GPU could not.
    pub(crate) fn is_device_fault(&self) -> bool {
        use Error::{Device, DeviceLimit, DeviceLost, NoAdapter, OutOfDeviceMemory};
        matches!(
            self,
            NoAdapter(_) | DeviceLost | OutOfDeviceMemory | DeviceLimit { .. } | Device(_)
        )
    }

    pub(crate) fn invalid(
        place: impl Display,
        value: impl Display,
        expected: impl Display,
    ) -> Self {
        Self::InvalidValue {
            place: place.to_string(),
            value: value.to_string(),
            expected: expected.to_string(),
        }
    }
}
