//! What only maps need: names for the nodes, files to read, and files to write.

use forcemap::formats::{Network, ReadOptions};
use forcemap::map::{Draft, Map, unwatched};
use js_sys::{Array, Uint8Array, Uint32Array};
use wasm_bindgen::prelude::*;

use crate::plan::Plan;
use crate::{Work, causes, with_work};

#[wasm_bindgen]
impl Plan {
    /// Takes the graph from a file's content.
    pub fn file(&mut self, name: String, bytes: Vec<u8>) {
        self.source = Box::new(move |_, recipe| {
            Draft::new(
                Network::from_bytes(&name, bytes, &ReadOptions::default())?,
                recipe,
                unwatched,
            )
        });
    }

    /// Names the nodes. For each name, `columns` has an array of text or `null`, and `are_text` a flag.
    pub fn describe(
        &mut self,
        ids: Option<Vec<String>>,
        names: Vec<String>,
        columns: Vec<Array>,
        are_text: Vec<u8>,
    ) {
        self.source = Box::new(move |graph, recipe| {
            let graph = graph.build()?;
            let numbered = || Ok(Network::from_graph(&graph));
            let mut network =
                ids.map_or_else(numbered, |ids| Network::from_graph_with_ids(&graph, ids))?;
            for ((name, column), is_text) in names.iter().zip(columns).zip(are_text) {
                let values = column.iter().map(|value| value.as_string());
                match is_text {
                    0 => network.set_attribute(name, values)?,
                    _ => network.set_text_attribute(name, values)?,
                }
            }
            Draft::from_parts(network.into(), graph, None, recipe, unwatched)
        });
    }
}

impl Work {
    fn draft(&self) -> &Draft {
        match self {
            Self::Running(draft, _) => draft,
            Self::Done(map) => map.draft(),
        }
    }

    fn map(&mut self) -> forcemap::Result<Map> {
        match self {
            Self::Running(draft, layout) => draft.at(layout.positions()?),
            Self::Done(map) => Ok((**map).clone()),
        }
    }
}

/// Gives the nodes' ids.
#[wasm_bindgen]
pub fn ids() {
    with_work(|work| Ok(work.draft().network().ids().map(JsValue::from).collect::<Array>()));
}

/// Gives each node's community, and each community's name.
#[wasm_bindgen]
pub fn regions() {
    with_work(|work| {
        let regions = work.draft().regions()?;
        let names: Array = regions.names().map(JsValue::from).collect();
        Ok(Array::of2(&Uint32Array::from(regions.communities().membership()), &names))
    });
}

/// Gives the content of a file with this extension, and notes on what it could not carry.
#[wasm_bindgen]
pub fn write(extension: String) {
    with_work(move |work| {
        let mut bytes = Vec::new();
        let notes = work.map()?.write(&mut bytes, &extension)?;
        Ok(Array::of2(&Uint8Array::from(&bytes[..]), &causes(notes)))
    });
}
