//! Pictures.

use std::path::PathBuf;

use forcemap::formats::{Drawing, Network};
use forcemap::picture::{Painter, Style};
use forcemap::{Bends, Positions};
use numpy::PyReadonlyArray2;
use pyo3::prelude::*;

use crate::communities::Communities;
use crate::convert::{positions_from, raise};
use crate::graph::Graph;
use crate::hints::messages;
use crate::threads::without_gil;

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
    frame_all: bool,
    route_edges: bool,
    color_scale: Option<String>,
    arrows: bool,
    edge_widths: bool,
    title: Option<String>,
    page_attributes: Option<Vec<String>>,
}

impl Look {
    fn style(&self) -> forcemap::Result<Style> {
        let mut style = Style::default();
        style.color_by = self.color_by.as_str().into();
        style.size_by = self.size_by.as_str().into();
        style.background = self.background.parse()?;
        (style.width, style.height) = (self.width, self.height);
        style.labels = self.labels;
        style.legend = self.legend;
        style.frame_all = self.frame_all;
        style.color_scale = self.color_scale.as_deref().map(str::parse).transpose()?;
        (style.arrows, style.edge_widths) = (self.arrows, self.edge_widths);
        style.title.clone_from(&self.title);
        style.page_attributes.clone_from(&self.page_attributes);
        Ok(style)
    }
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
        without_gil(py, || {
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
        attributes: Vec<(String, Vec<Option<String>>)>,
        look: Look,
        ids: Option<Vec<String>>,
        communities: Option<&Communities>,
    ) -> PyResult<Self> {
        let positions = positions_from(&positions)?;
        let build = || {
            let mut network = match ids {
                Some(ids) => Network::from_graph_with_ids(&graph.0, ids)?,
                None => Network::from_graph(&graph.0),
            };
            attributes
                .into_iter()
                .try_for_each(|(name, values)| network.set_attribute(&name, values))?;
            let bends = if look.route_edges {
                Bends::route(&graph.0, &positions)?
            } else {
                Bends::default()
            };
            Drawing::new(&network, &positions)?;
            let mut style = look.style()?;
            style.atlas = communities.is_some();
            let painter = match communities {
                Some(Communities(communities)) => {
                    network.set_communities(communities)?;
                    Painter::with_communities(&network, &graph.0, &style, communities)?
                }
                None => Painter::new(&network, &graph.0, &style)?,
            };
            Ok(Self { painter, network, positions, bends })
        };
        without_gil(py, build).map_err(raise)
    }

    fn png(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        self.paint(py, Painter::png)
    }

    fn svg(&self, py: Python<'_>) -> PyResult<String> {
        self.paint(py, Painter::svg)
    }

    fn html(&self, py: Python<'_>) -> PyResult<String> {
        self.paint(py, Painter::html)
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<Vec<String>> {
        self.paint(py, |painter, drawing| {
            match Painter::can_save(&path) || path.extension().is_none() {
                true => Ok(messages(&painter.save_with_hints(drawing, path)?)),
                false => drawing.looks(&painter.looks(drawing)?)?.save(path),
            }
        })
    }
}
