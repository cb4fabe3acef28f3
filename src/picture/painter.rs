//! All that a picture needs but the positions.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::Style;
use super::look::{Appearance, Edges};
use crate::engine::check_count;
use crate::formats::network::Network;
use crate::regions::Regions;
use crate::regions::survey::Survey;
use crate::{Communities, Graph, Leiden, Model, Result};

/// Draws one graph in one style, at any positions.
#[derive(Debug)]
pub struct Painter {
    pub(super) style: Style,
    pub(super) appearance: Appearance,
    pub(super) edges: Edges,
}

impl Painter {
    /// Works out the colours and sizes. `graph` is the network's.
    pub fn new(network: &Network, graph: &Graph, style: &Style) -> Result<Self> {
        let find = || {
            let pulse = &mut || ControlFlow::Continue(());
            Ok((Survey::new(graph, &Model::default(), &Leiden::default(), pulse)?.into(), None))
        };
        let regions = style.shows_regions().then(|| Regions::new((network, graph), None, find));
        Self::with_regions(network, graph, style, regions.transpose()?.map(Arc::new))
    }

    /// As [`new`](Self::new), with the graph's communities given and not found afresh.
    pub fn with_communities(
        network: &Network,
        graph: &Graph,
        style: &Style,
        communities: &Communities,
    ) -> Result<Self> {
        check_count(
            "nodes in the communities",
            communities.membership().len(),
            graph.node_count(),
        )?;
        let survey =
            Survey::of_communities(graph, communities.clone(), &mut || ControlFlow::Continue(()))?;
        let regions = Regions::new((network, graph), None, || Ok((survey.into(), None)))?;
        Self::with_regions(network, graph, style, Some(regions.into()))
    }

    pub(crate) fn with_regions(
        network: &Network,
        graph: &Graph,
        style: &Style,
        regions: Option<Arc<Regions>>,
    ) -> Result<Self> {
        style.check()?;
        check_count("nodes in the graph", graph.node_count(), network.node_count())?;
        let (appearance, edges) = rayon::join(
            || Appearance::new(network, graph, style, regions),
            || Edges::new(network, graph, style),
        );
        Ok(Self { style: style.clone(), appearance: appearance?, edges })
    }
}
