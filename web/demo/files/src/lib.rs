//! Reads a graph file and writes its map, for the demo page. The layout is the package's.

use forcemap::formats::{Drawing, Network, ReadOptions};
use forcemap::picture::{Painter, Style};
use forcemap::{Communities, Graph, Leiden, Positions};
use wasm_bindgen::prelude::*;

/// A graph file that has been read.
#[wasm_bindgen]
pub struct GraphFile {
    network: Network,
    graph: Graph,
    communities: Communities,
}

#[wasm_bindgen]
impl GraphFile {
    /// Reads it, and finds its communities.
    #[wasm_bindgen(constructor)]
    pub fn new(name: &str, bytes: Vec<u8>) -> Result<Self, JsError> {
        let worded = |error: forcemap::Error| {
            JsError::new(
                &error.worded(|_| "the forcemap command has an option that settles it".into()),
            )
        };
        let mut network =
            Network::from_bytes(name, bytes, &ReadOptions::default()).map_err(worded)?;
        let graph = network.to_graph()?;
        Style::default().check_page(&network, &graph)?;
        let communities = Leiden::default().run(&graph)?;
        network.set_communities(&communities)?;
        Ok(Self { network, graph, communities })
    }

    /// What reading had to assume.
    pub fn warnings(&self) -> Vec<String> {
        self.network.warnings_with_hints().iter().map(|warning| warning.cause.clone()).collect()
    }

    /// The nodes' ids.
    pub fn ids(&self) -> Vec<String> {
        self.network.ids().map(str::to_owned).collect()
    }

    /// A source and a target for each edge.
    pub fn ends(&self) -> Vec<u32> {
        self.graph.edges().flat_map(|edge| [edge.source, edge.target]).collect()
    }

    /// One for each edge.
    pub fn weights(&self) -> Vec<f32> {
        self.graph.edges().map(|edge| edge.weight).collect()
    }

    /// The content of a file with this extension: html, png, csv or gexf.
    pub fn write(
        &self,
        extension: &str,
        coordinates: Vec<f32>,
        atlas: bool,
    ) -> Result<Vec<u8>, JsError> {
        let (positions, mut style) = (Positions::new(2, coordinates)?, Style::default());
        style.atlas = atlas;
        let drawing = Drawing::new(&self.network, &positions)?;
        let painter =
            Painter::with_communities(&self.network, &self.graph, &style, &self.communities)?;
        Ok(match extension {
            "html" => painter.html(&drawing)?.into_bytes(),
            "png" => painter.png(&drawing)?,
            _ => {
                let mut bytes = Vec::new();
                drawing.looks(&painter.looks(&drawing)?)?.write(&mut bytes, extension.parse()?)?;
                bytes
            }
        })
    }
}
