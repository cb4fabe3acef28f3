//! Times an iteration without a window. The argument is a backend: gpu, cpu, or by default auto.
//! Run it with `--release`.

use forcemap::{Backend, Init, Layout, generate};

fn main() -> forcemap::Result<()> {
    let backend = std::env::args().nth(1).map_or(Ok(Backend::Auto), |name| name.parse())?;
    let graph = generate::social(50_000, 250_000, 1)?;
    let mut layout = Layout::builder(graph).backend(backend).init(Init::Random).build()?;
    println!("running on {}", layout.device_name());

    // A random start is evenly spread, which flatters a tree.
    layout.step(100)?;
    let measured = layout.measure(20)?;
    println!("an iteration takes {:.2?}", measured.iteration);
    for (pass, time) in measured.passes {
        println!("  {pass:<10} {time:.2?}");
    }
    println!("the force error is {:.2}%", 100.0 * layout.force_error()?);
    Ok(())
}
