//! The library's whole job, for `map` and the demo.

use std::cell::RefCell;
use std::ops::ControlFlow;

use forcemap::formats::{Network, ReadOptions};
use forcemap::map::{Draft, Event, Level, Map, Previous, unwatched};
use forcemap::picture::Painter;
use forcemap::{Progress, Result};
use js_sys::{Array, Float32Array, Function, Uint8Array, Uint32Array};
use wasm_bindgen::prelude::*;

use crate::plan::Plan;
use crate::{Device, causes, job, name_of, no_layout, place, report, with_layout};

thread_local! {
    static DRAFT: RefCell<Option<Draft>> = const { RefCell::new(None) };
}

/// `source` is a file's name and bytes, or else what `describe` in `graph.js` says of the plan's nodes.
fn draft_of(mut plan: Plan, source: &Array, device: Option<Device>) -> Result<Draft> {
    plan.recipe.gpu = device.map(|device| device.0);
    if let Some(name) = source.get(0).as_string() {
        let bytes = Uint8Array::from(source.get(1)).to_vec();
        let network = Network::from_bytes(&name, bytes, &ReadOptions::default())?;
        return Draft::new(network, &plan.recipe, unwatched);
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
    Draft::from_parts(network.into(), graph, None, &plan.recipe, unwatched)
}

fn ids(draft: &Draft) -> JsValue {
    draft.network().ids().map(JsValue::from).collect::<Array>().into()
}

fn content(map: &Map, extension: &str, warnings: &Array) -> Result<Uint8Array> {
    let mut bytes = Vec::new();
    causes(&map.write(&mut bytes, extension)?).iter().for_each(|note| _ = warnings.push(&note));
    if Painter::is_page(format!("map.{extension}")) {
        let contents = map.page_contents()?;
        let advice = |_: &_| "pageAttributes: \"all\" adds that".into();
        contents.hint.iter().for_each(|_| _ = warnings.push(&contents.worded(advice).into()));
    }
    Ok(bytes[..].into())
}

/// Does the job, with the `watch` of `build`. It gives the parts of `map`'s result.
#[wasm_bindgen]
pub fn make(
    mut plan: Plan,
    device: Option<Device>,
    watch: Function,
    source: Array,
    outputs: Vec<String>,
    previous: Option<Array>,
) {
    job::queue(move || {
        if let Some(file) = previous {
            let name = file.get(0).as_string().unwrap_or_default();
            let bytes = Uint8Array::from(file.get(1)).to_vec();
            plan.recipe.previous = Some(Previous::from_bytes(&name, bytes)?);
        }
        let map = draft_of(plan, &source, device)?.finish(|event| match event {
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
            let counts =
                [own.came, own.went, own.moved, own.born, own.split, own.merged, own.ended];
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
    job::queue(move || {
        let draft = draft_of(plan, &source, device)?;
        place(draft.layout(), &watch)?;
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
