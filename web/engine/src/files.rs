//! The library's whole job, for `map` and the demo.

use std::cell::RefCell;
use std::ops::ControlFlow;

use forcemap::formats::{Network, NodeFile};
use forcemap::map::options::Job;
use forcemap::map::{Draft, Event, Level, Map, Previous, RegionNames, unwatched};
use forcemap::picture::Painter;
use forcemap::{Progress, Result};
use js_sys::{Array, Float32Array, Function, Uint8Array, Uint32Array};
use wasm_bindgen::prelude::*;

use crate::plan::Plan;
use crate::slots::{Slot, with_layout};
use crate::{Device, causes, job, name_of, no_layout, place, report};

thread_local! {
    static DRAFT: RefCell<Option<Draft>> = const { RefCell::new(None) };
}

/// Each file is an array of its name and its bytes.
fn file(given: &JsValue) -> Option<(String, Vec<u8>)> {
    let parts = given.dyn_ref::<Array>()?;
    Some((parts.get(0).as_string()?, Uint8Array::from(parts.get(1)).to_vec()))
}

/// `source` is a file, or else what `describe` in `graph.js` says of the plan's nodes. `files` may have
/// a node table, a table of names and a previous map.
fn draft_of(plan: Plan, source: &Array, files: &Array, device: Option<Device>) -> Result<Draft> {
    let Job { input, mut recipe, .. } = plan.job(device)?;
    let [nodes, names, previous] = [0, 1, 2].map(|place| file(&files.get(place)));
    let nodes = nodes
        .map(|(name, bytes)| NodeFile::from_bytes(&name, bytes, &input.options))
        .transpose()?;
    recipe.names = names.map(|(name, bytes)| RegionNames::from_bytes(&name, bytes)).transpose()?;
    recipe.previous =
        previous.map(|(name, bytes)| Previous::from_bytes(&name, bytes)).transpose()?;
    if source.get(0).is_string()
        && let Some((name, bytes)) = file(source)
    {
        let network = Network::from_bytes(&name, bytes, &input.options)?;
        let network = input.complete(network, nodes, &recipe)?;
        recipe.keep_positions = true;
        return Draft::new(network, &recipe, unwatched);
    }
    let graph = plan.graph.build()?;
    let texts = |list: JsValue| Array::from(&list).into_iter().map(|text| text.as_string());
    let mut network = match source.get(0).is_null() {
        true => Network::from_graph(&graph),
        false => Network::from_graph_with_ids(&graph, texts(source.get(0)).flatten())?,
    };
    for column in source.iter().skip(1).map(|column| Array::from(&column)) {
        let name = column.get(0).as_string().unwrap_or_default();
        network.set_attribute(&name, texts(column.get(1)))?;
        if column.get(2).is_truthy() {
            network.keep_as_text(&name);
        }
    }
    let network = input.complete(network, nodes, &recipe)?;
    Draft::from_parts(network.into(), graph, None, &recipe, unwatched)
}

fn ids(draft: &Draft) -> JsValue {
    draft.network().ids().map(JsValue::from).collect::<Array>().into()
}

fn content(map: &Map, extension: &str, warnings: &Array) -> Result<Uint8Array> {
    let mut bytes = Vec::new();
    causes(&map.write(&mut bytes, extension)?).iter().for_each(|note| _ = warnings.push(&note));
    if Painter::is_page(format!("map.{extension}")) {
        let contents = map.page_contents()?;
        causes(contents.hint.is_some().then_some(&contents))
            .iter()
            .for_each(|line| _ = warnings.push(&line));
    }
    Ok(bytes[..].into())
}

/// Does the job, with the `watch` of `build`. It gives the parts of `map`'s result.
#[wasm_bindgen]
pub fn make(
    plan: Plan,
    device: Option<Device>,
    watch: Function,
    source: Array,
    outputs: Vec<String>,
    files: Array,
) {
    job::queue(move || {
        let map = draft_of(plan, &source, &files, device)?.finish(|event| match event {
            Event::Placed(share) => report(&watch, share, Progress::default()),
            Event::Stepped(progress) => report(&watch, 1.0, progress),
            _ => ControlFlow::Continue(()),
        })?;
        let regions = map.draft().regions()?;
        let warnings = causes(map.warnings());
        let files = outputs.iter().map(|extension| content(&map, extension, &warnings));
        let ending = map.ending().ok_or_else(no_layout)?;
        let membership = regions.numbered_membership(Level::Community).unwrap_or_default();
        let changes = regions.changes().map(|own| {
            let counts = [
                own.came,
                own.went,
                own.moved,
                own.born,
                own.split,
                own.merged,
                own.ended,
                own.largest_merged,
            ];
            Array::from_iter(counts.map(JsValue::from))
        });
        Ok(Array::from_iter::<[JsValue; _]>([
            name_of(ending.outcome).into(),
            (ending.progress.iteration as f64).into(),
            ending.backend.to_string().into(),
            Float32Array::from(map.positions().as_slice()).into(),
            ids(map.draft()),
            Uint32Array::from(&membership[..]).into(),
            regions.names_by_number().into_iter().map(JsValue::from).collect::<Array>().into(),
            files.collect::<Result<Array>>()?.into(),
            warnings.into(),
            changes.into(),
        ]))
    });
}

/// Prepares the job and places its nodes, to be stepped like any layout. Gives the ids and warnings.
#[wasm_bindgen]
pub fn prepare(plan: Plan, device: Option<Device>, watch: Function, source: Array) {
    let slot = Slot::selected();
    job::queue(move || {
        let draft = draft_of(plan, &source, &Array::new(), device)?;
        place(slot, draft.layout(), &watch)?;
        DRAFT.set(Some(draft.clone()));
        Ok(Array::of2(&ids(&draft), &causes(draft.warnings())))
    });
}

/// Gives the content of a file with this extension, of the prepared layout as it stands.
#[wasm_bindgen]
pub fn write(extension: String) {
    with_layout(move |layout| {
        let draft = DRAFT.with_borrow(Clone::clone).ok_or_else(no_layout)?;
        layout.check_positions()?;
        content(&draft.at(layout.positions()?)?, &extension, &Array::new())
    });
}
