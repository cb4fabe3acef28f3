//! The library's job: a recipe from Python's arguments, its draft, and the map.

use std::ops::ControlFlow;
use std::path::PathBuf;

use forcemap::formats;
use forcemap::map::options::{LOOK, MAKING, MISREAD, Options, PAGES, READING, REGIONS, RUNNING};
use forcemap::map::{self, Event, Previous, Recipe, Region, RegionNames};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyList};

use crate::communities::Communities;
use crate::convert::{NewPoints, Points, array_from, configure, positions_from, raise};
use crate::graph::Graph;
use crate::hints::{in_arguments, messages};
use crate::layout::Layout;
use crate::network::{InputFiles, Network, input_files, listed};
use crate::threads::{Callback, without_gil};

type ProgressCallback<'a> = &'a mut dyn FnMut(Event<'_>) -> ControlFlow<()>;

/// The fields of `Region` in `_regions.py`, as a dictionary.
#[derive(IntoPyObject)]
struct Row {
    level: String,
    number: u32,
    parent: Option<u32>,
    name: String,
    nodes: usize,
    firmness: f32,
    x: f32,
    y: f32,
    words: Vec<String>,
    members: Vec<String>,
    growth: Option<i64>,
    origin: Option<String>,
}

/// Works without the GIL, until it is done or Python raises something.
fn watched<T: Send>(
    py: Python<'_>,
    watch: Option<Py<PyAny>>,
    work: impl FnOnce(ProgressCallback<'_>) -> forcemap::Result<T> + Send,
) -> PyResult<T> {
    let mut callback = Callback::new(watch);
    let result = without_gil(py, || {
        work(&mut |event| match event {
            Event::Stepped(progress) => callback.call(Some(progress)),
            _ => callback.call(None),
        })
    });
    callback.end(result.map_err(raise))
}

/// From a table's path, or from rows of a level, a number and a name.
fn region_names(value: &Bound<'_, PyAny>) -> PyResult<RegionNames> {
    if let Ok(path) = value.extract::<PathBuf>() {
        return RegionNames::read(path).map_err(raise);
    }
    let mut names = RegionNames::default();
    for (level, number, name) in value.extract::<Vec<(String, u32, String)>>()? {
        names.set(level.parse().map_err(raise)?, number, name);
    }
    Ok(names)
}

/// From a file's path, or from the bytes of a table of positions.
fn previous(value: &Bound<'_, PyAny>) -> PyResult<Previous> {
    match value.cast::<PyBytes>() {
        Ok(table) => Previous::from_bytes("the previous map.csv", table.as_bytes().into()),
        Err(_) => Previous::read(value.extract::<PathBuf>()?),
    }
    .map_err(raise)
}

/// Beside the job's options, the choices have what only Python can give.
fn recipe_from(mut preset: Recipe, choices: &Bound<'_, PyDict>) -> PyResult<Recipe> {
    let mut options = Options::default();
    let mut keeps_positions = preset.keep_positions;
    for (name, value) in choices.iter().filter(|(_, value)| !value.is_none()) {
        let name: String = name.extract()?;
        match name.as_str() {
            "model" => preset.model = value.extract::<String>()?.parse().map_err(raise)?,
            "settings" => preset.model = configure(preset.model.clone(), value.cast()?)?,
            "keep_positions" => keeps_positions |= value.is_truthy()?,
            "previous" => preset.previous = Some(previous(&value)?),
            "names" => preset.names = Some(region_names(&value)?),
            "region_table" => preset.region_table = value.extract()?,
            "input_files" => preset.input_files = input_files(value.extract()?)?,
            _ => set_option(&mut options, &name, &value)?,
        }
    }
    let mut recipe = options.job(preset).map_err(raise)?.recipe;
    recipe.keep_positions = keeps_positions;
    Ok(recipe)
}

/// A value goes as Python's `str` spells it.
fn set_option(options: &mut Options, name: &str, value: &Bound<'_, PyAny>) -> PyResult<()> {
    let values = match value.cast::<PyList>() {
        Ok(list) => list.iter().map(|item| item.to_string()).collect(),
        Err(_) => vec![value.to_string()],
    };
    options
        .set(name, values)
        .map_err(|_| PyTypeError::new_err(format!("there is no argument {name}")))
}

/// The names of the job's options: those for reading, for the layout and its regions, and for the look.
#[pyfunction]
pub fn option_names() -> [Vec<&'static str>; 3] {
    [&[READING, MAKING, MISREAD][..], &[REGIONS, RUNNING], &[LOOK, PAGES]]
        .map(|groups| groups.iter().flat_map(|group| group.options).map(|own| own.name).collect())
}

/// That of a picture in a file, and not in a notebook.
#[pyfunction]
pub fn usual_width() -> u32 {
    Recipe::map().style.width
}

#[pyclass(frozen)]
pub struct Draft(map::Draft);

#[pymethods]
impl Draft {
    /// The choices change a preset, in their order. Without a network it is only to be laid out.
    #[new]
    fn new(
        network: Option<&Network>,
        graph: &Graph,
        communities: Option<&Communities>,
        is_map: bool,
        choices: &Bound<'_, PyDict>,
    ) -> PyResult<Self> {
        let mut recipe =
            recipe_from(if is_map { Recipe::map() } else { Recipe::layout() }, choices)?;
        recipe.outputs = network.is_none().then(Vec::new);
        watched(choices.py(), None, |watch| {
            let numbered = || formats::Network::from_graph(&graph.0).into();
            let network = network.map_or_else(numbered, |network| network.0.clone());
            let communities = communities.map(|communities| &communities.0);
            map::Draft::from_parts(network, (*graph.0).clone(), communities, &recipe, watch)
                .map(Self)
        })
    }

    fn warnings(&self) -> Vec<String> {
        messages(self.0.warnings())
    }

    fn input_files(&self) -> InputFiles {
        listed(&self.0.input_files())
    }

    fn communities(&self, py: Python<'_>) -> PyResult<Communities> {
        watched(py, None, |_| Ok(Communities(self.0.regions()?.clone())))
    }

    fn names(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        watched(py, None, |_| Ok(self.0.regions()?.names_by_number()))
    }

    fn layout(&self, py: Python<'_>) -> PyResult<Layout> {
        let build = |watch: ProgressCallback<'_>| {
            self.0.layout().build_with(|share| watch(Event::Placed(share)))
        };
        Ok(Layout(watched(py, None, build)?.into()))
    }

    fn finish(&self, py: Python<'_>, watch: Option<Py<PyAny>>) -> PyResult<Map> {
        watched(py, watch, |watch| self.0.clone().finish(watch).map(Map))
    }

    fn at(&self, py: Python<'_>, positions: Points<'_>) -> PyResult<Map> {
        let positions = positions_from(&positions)?;
        watched(py, None, |_| self.0.at(positions).map(Map))
    }
}

#[pyclass(frozen)]
pub struct Map(map::Map);

#[pymethods]
impl Map {
    #[staticmethod]
    fn from_stored(py: Python<'_>, network: &Network) -> PyResult<Self> {
        // Outputs get their attributes when they are made.
        let mut recipe = Recipe::map();
        recipe.communities = false;
        watched(py, None, |watch| {
            map::Map::from_stored((*network.0).clone(), &recipe, watch).map(Self)
        })
    }

    fn communities(&self, py: Python<'_>) -> PyResult<Communities> {
        watched(py, None, |_| Ok(Communities(self.0.draft().regions()?.clone())))
    }

    /// Finds out now whether the style suits the network.
    fn check_style(&self, py: Python<'_>) -> PyResult<()> {
        watched(py, None, |_| self.0.check_style())
    }

    /// The line on what its page holds, and whether anything is left out.
    fn page_contents(&self, py: Python<'_>) -> PyResult<(String, bool)> {
        let contents = watched(py, None, |_| self.0.page_contents())?;
        Ok((contents.worded(in_arguments), contents.hint.is_some()))
    }

    fn positions<'py>(&self, py: Python<'py>) -> NewPoints<'py> {
        array_from(py, self.0.positions().clone())
    }

    fn warnings(&self) -> Vec<String> {
        messages(self.0.warnings())
    }

    fn region_warnings(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        watched(py, None, |_| Ok(messages(&self.0.draft().regions()?.warning())))
    }

    fn regions(&self, py: Python<'_>) -> PyResult<Vec<Row>> {
        let row = |own: Region| Row {
            level: own.level.to_string(),
            number: own.number,
            parent: own.parent,
            name: own.name,
            nodes: own.nodes,
            firmness: own.firmness,
            x: own.centre[0],
            y: own.centre[1],
            words: own.words,
            members: own.members,
            growth: own.growth,
            origin: own.origin,
        };
        watched(py, None, |_| Ok(self.0.regions()?.into_iter().map(row).collect()))
    }

    fn save_regions(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        watched(py, None, |_| self.0.save_regions(path).map(drop))
    }

    fn device(&self) -> Option<String> {
        self.0.ending().map(|ending| ending.device.clone())
    }

    fn content(&self, py: Python<'_>, extension: &str) -> PyResult<Vec<u8>> {
        let mut bytes = Vec::new();
        watched(py, None, |_| self.0.write(&mut bytes, extension)).map(|_| bytes)
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<Vec<String>> {
        watched(py, None, |watch| Ok(messages(&self.0.save_with(path, watch)?)))
    }
}
