//! All that a picture needs but the positions.

use std::sync::Arc;

use super::Style;
use super::look::{Appearance, Edges};
use crate::formats::network::Network;
use crate::regions::Regions;
use crate::{Graph, Result};

/// Draws one graph in one style, at any positions.
#[derive(Debug)]
pub struct Painter {
    pub(super) style: Style,
    pub(super) appearance: Appearance,
    pub(super) edges: Edges,
}

impl Painter {
    /// Works out the colours and sizes. `graph` is the network's.
    pub(crate) fn new(
        network: &Network,
        graph: &Graph,
        style: &Style,
        regions: Option<Arc<Regions>>,
    ) -> Result<Self> {
        style.check()?;
        let (appearance, edges) = rayon::join(
            || Appearance::new(network, graph, style, regions),
            || Edges::new(network, graph, style),
        );
        Ok(Self { style: style.clone(), appearance: appearance?, edges })
    }
}
