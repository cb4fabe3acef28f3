//! Ids and attributes: those of a file, of a table that is read as one, or of any other graph.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use forcemap::formats::{self, InputFile, NodeFile};
use forcemap::map::options::Options;
use forcemap::map::{Input, Recipe};
use pyo3::prelude::*;

use crate::convert::raise;
use crate::graph::Graph;
use crate::hints::messages;
use crate::pickling::{Reduced, reduce, restore};
use crate::threads::without_gil;

#[pyclass(frozen, module = "forcemap._native")]
pub struct Network(pub Arc<formats::Network>);

/// An attribute's name, its values, and whether they are text whatever they look like.
type Attribute = (String, Vec<Option<String>>, bool);

/// Each file's path, and what it was read for.
pub type InputFiles = Vec<(PathBuf, String)>;

pub fn listed(files: &[InputFile]) -> InputFiles {
    files.iter().map(|file| (file.path.clone(), file.purpose.to_string())).collect()
}

pub fn input_files(files: InputFiles) -> PyResult<Vec<InputFile>> {
    let file = |(path, purpose): (PathBuf, String)| {
        Ok(InputFile::new(path, purpose.parse().map_err(raise)?))
    };
    files.into_iter().map(file).collect()
}

/// Each option comes as Python's `str` spells it.
fn read_options(words: BTreeMap<String, String>) -> PyResult<Input> {
    let mut options = Options::default();
    words.iter().try_for_each(|(name, word)| options.set(name, [word])).map_err(raise)?;
    Ok(options.job(Recipe::layout()).map_err(raise)?.input)
}

/// Labels that are asked for come last, after any node table.
fn with_labels(mut network: formats::Network, input: &Input) -> forcemap::Result<formats::Network> {
    if input.label.is_none() {
        network.find_labels()?;
    }
    Ok(network)
}

#[pymethods]
impl Network {
    #[new]
    fn new(
        py: Python<'_>,
        paths: Vec<PathBuf>,
        content: Option<&[u8]>,
        options: BTreeMap<String, String>,
    ) -> PyResult<Self> {
        let input = read_options(options)?;
        let read = || match content.zip(paths.first()) {
            Some((content, name)) => formats::Network::from_bytes(
                &name.to_string_lossy(),
                content.into(),
                &input.options,
            ),
            None => formats::Network::read_all(&paths, &input.options),
        };
        Ok(Self(without_gil(py, || with_labels(read()?, &input)).map_err(raise)?.into()))
    }

    #[staticmethod]
    fn are_plain_ids(ids: Vec<String>) -> bool {
        ids.iter().all(|id| formats::Network::is_plain_id(id))
    }

    #[staticmethod]
    fn of_graph(graph: &Graph, ids: Vec<String>, are_numbers: bool) -> PyResult<Self> {
        let mut network = formats::Network::from_graph_with_ids(&graph.0, ids).map_err(raise)?;
        network.set_numeric_ids(are_numbers);
        Ok(Self(network.into()))
    }

    fn with_attributes(&self, attributes: Vec<Attribute>) -> PyResult<Self> {
        let mut network = self.0.clone();
        for (name, values, is_text) in attributes {
            let own = Arc::make_mut(&mut network);
            own.set_attribute(&name, values).map_err(raise)?;
            if is_text {
                own.keep_as_text(&name);
            }
        }
        Ok(Self(network))
    }

    /// With a node table: a file, or else `content` under its name. Also gives the new warnings.
    fn with_nodes(
        &self,
        py: Python<'_>,
        path: PathBuf,
        content: Option<&[u8]>,
        options: BTreeMap<String, String>,
        keeps_positions: bool,
    ) -> PyResult<(Self, Vec<String>)> {
        let input = read_options(options)?;
        let options = &input.options;
        let read = || {
            let file = match content {
                Some(content) => {
                    NodeFile::from_bytes(&path.to_string_lossy(), content.into(), options)
                }
                None => NodeFile::open(&path, options),
            };
            let mut network = (*self.0).clone();
            if !keeps_positions {
                network.clear_positions();
            }
            network.add_nodes(file?)?;
            with_labels(network, &input)
        };
        let network = without_gil(py, read).map_err(raise)?;
        let warnings = messages(&network.warnings()[self.0.warnings().len()..]);
        Ok((Self(network.into()), warnings))
    }

    fn labelled_by(&self, attribute: &str) -> PyResult<Self> {
        let mut network = (*self.0).clone();
        network.label_by(attribute).map_err(raise)?;
        Ok(Self(network.into()))
    }

    fn input_files(&self) -> InputFiles {
        listed(self.0.input_files())
    }

    fn holds_a_map(&self) -> bool {
        self.0.has_stored_regions() && self.0.positions().is_ok()
    }

    fn label_attribute(&self) -> Option<&str> {
        self.0.label_attribute()
    }

    /// The columns of the ends and of the weights, if it was a table of edges, and whether each row
    /// was one edge.
    fn columns(&self) -> (Option<[usize; 2]>, Option<usize>, bool) {
        let reading = self.0.reading();
        (reading.ends, reading.weight, reading.is_row_for_edge)
    }

    /// A line on how this graph was read, and a warning if it looks misread.
    fn review(&self, graph: &Graph) -> (String, Vec<String>) {
        let reading = self.0.reading();
        (reading.summary(&graph.0), messages(&reading.doubt(&graph.0)))
    }

    fn graph(&self, py: Python<'_>) -> PyResult<Graph> {
        Ok(Graph(without_gil(py, || self.0.to_graph()).map_err(raise)?.into()))
    }

    fn ids(&self) -> Vec<&str> {
        self.0.ids().collect()
    }

    fn attribute(&self, name: &str) -> Option<Vec<Option<&str>>> {
        self.0.attribute(name).map(Iterator::collect)
    }

    fn attribute_names(&self) -> Vec<&str> {
        self.0.attribute_names().collect()
    }

    fn warnings(&self) -> Vec<String> {
        messages(self.0.warnings())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> Reduced<'py> {
        reduce::<Self>(py, &*self.0)
    }

    #[staticmethod]
    fn restore(py: Python<'_>, bytes: &[u8]) -> PyResult<Self> {
        without_gil(py, || restore(bytes).map(Arc::new).map(Self))
    }
}
