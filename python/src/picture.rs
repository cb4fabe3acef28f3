//! Pictures.

use std::collections::HashMap;
use std::path::PathBuf;

use forcemap::formats::{Drawing, Network};
use forcemap::picture::{Painter, Style};
use forcemap::{Bends, Positions};
use numpy::PyReadonlyArray2;
use pyo3::prelude::*;

use crate::convert::{positions_from, raise};
use crate::graph::Graph;

/// The fields of a [`Style`], from a dictionary.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Look {
    color_by: String,
    size_by: String,
    background: String,
    width: u32,
    height: u32,
    labels: usize,
    legend: bool,
    route_edges: bool,
}

#[pyclass(frozen)]
pub struct Picture {
    network: Network,
    positions: Positions,
    bends: Bends,
    painter: Painter,
}

impl Picture {
    fn paint<T: Send>(
        &self,
        py: Python<'_>,
        paint: impl FnOnce(&Painter, &Drawing<'_>) -> forcemap::Result<T> + Send,
    ) -> PyResult<T> {
        py.detach(|| {
            paint(&self.painter, &Drawing::new(&self.network, &self.positions)?.bends(&self.bends))
        })
        .map_err(raise)
    }
}

#[pymethods]
impl Picture {
    #[new]
    fn new(
        py: Python<'_>,
        graph: &Graph,
        positions: PyReadonlyArray2<'_, f32>,
        attributes: HashMap<String, Vec<Option<String>>>,
        look: Look,
    ) -> PyResult<Self> {
        let positions = positions_from(&positions)?;
        let build = || {
            let (mut network, mut style) = (Network::from_graph(&graph.0), Style::default());
            attributes
                .into_iter()
                .try_for_each(|(name, values)| network.set_attribute(&name, values))?;
            (style.color_by, style.size_by, style.background) = (
                look.color_by.as_str().into(),
                look.size_by.as_str().into(),
                look.background.parse()?,
            );
            (style.width, style.height, style.labels, style.legend) =
                (look.width, look.height, look.labels, look.legend);
            let bends = if look.route_edges {
                Bends::route(&graph.0, &positions)?
            } else {
                Bends::default()
            };
            Drawing::new(&network, &positions)?;
            Ok(Self {
                painter: Painter::new(&network, &graph.0, &style)?,
                network,
                positions,
                bends,
            })
        };
        py.detach(build).map_err(raise)
    }

    fn png(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        self.paint(py, Painter::png)
    }

    fn svg(&self, py: Python<'_>) -> PyResult<String> {
        self.paint(py, Painter::svg)
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<Vec<String>> {
        self.paint(py, |painter, drawing| painter.save(drawing, path))
    }
}
