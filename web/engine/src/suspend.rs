//! Waits for a future by suspending the whole WebAssembly stack, through JavaScript Promise
//! Integration (JSPI). That lets the engine wait for WebGPU as it waits for a native device.
//!
//! wasm-bindgen's own JSPI needs exception references, which would keep Node 20 from loading the
//! module even for the CPU solver.

use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Wake, Waker};

#[expect(unsafe_code, reason = "an import behind wasm-bindgen's glue cannot suspend")]
// SAFETY: `web/wasm/suspend.js` exports both, without arguments or results. Only one job may suspend
// at a time, so whatever runs meanwhile leaves the stack as it found it.
#[link(wasm_import_module = "./suspend.js")]
unsafe extern "C" {
    safe fn suspend();
    safe fn resume();
}

struct Resumer;

impl Wake for Resumer {
    fn wake(self: Arc<Self>) {
        resume();
    }
}

pub fn block_on(mut future: Pin<&mut dyn Future<Output = ()>>) {
    let waker = Waker::from(Arc::new(Resumer));
    while future.as_mut().poll(&mut Context::from_waker(&waker)).is_pending() {
        suspend();
    }
}
