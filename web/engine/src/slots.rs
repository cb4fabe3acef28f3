//! The layouts of this thread, each under a number that JavaScript chooses.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use forcemap::Layout;
use wasm_bindgen::prelude::*;

use crate::{job, no_layout};

thread_local! {
    static LAYOUTS: RefCell<BTreeMap<u32, Layout>> = const { RefCell::new(BTreeMap::new()) };
    static SELECTED: Cell<u32> = const { Cell::new(0) };
}

#[derive(Clone, Copy)]
pub struct Slot(u32);

impl Slot {
    pub fn selected() -> Self {
        Self(SELECTED.get())
    }

    pub fn fill(self, layout: Layout) {
        LAYOUTS.with_borrow_mut(|layouts| layouts.insert(self.0, layout));
    }

    fn take(self) -> Option<Layout> {
        LAYOUTS.with_borrow_mut(|layouts| layouts.remove(&self.0))
    }
}

/// Queues work on the selected layout. That leaves its slot meanwhile, so the others stay in reach
/// while it is suspended.
pub fn with_layout<T: Into<JsValue>>(
    work: impl FnOnce(&mut Layout) -> forcemap::Result<T> + 'static,
) {
    let slot = Slot::selected();
    job::queue(move || {
        let mut layout = slot.take().ok_or_else(no_layout)?;
        let result = work(&mut layout);
        slot.fill(layout);
        result
    });
}

/// Says which layout the next jobs are for.
#[wasm_bindgen]
pub fn select(slot: u32) {
    SELECTED.set(slot);
}

/// Frees a layout.
#[wasm_bindgen]
pub fn close(slot: u32) {
    Slot(slot).take();
}
