//! Checks every model on a device against the reference solver.

use std::io::{self, Write};

use forcemap::{Backend, ForceAtlas2, Gpu, Init, Layout, Model, Result, Value, generate};

/// The largest error of a coordinate after exact steps, as a share of the largest coordinate.
const STEP_ERROR: f32 = 1e-3;
/// The largest force error at the default theta. Every model stays well below it.
const FORCE_ERROR: f64 = 0.02;

/// Writes a table, and says whether every row passed.
pub fn report(gpu: &Gpu, out: &mut dyn Write) -> io::Result<bool> {
    let mut varied = ForceAtlas2::default();
    (varied.lin_log, varied.dissuade_hubs, varied.prevent_overlap) = (true, true, true);
    let models = Model::all().into_iter().map(|model| (model.name(), model));
    let mut has_passed = true;
    writeln!(out, "| Model | Dimensions | Step error | Force error | Result |")?;
    writeln!(out, "|---|---|---|---|---|")?;
    for (name, model) in models.chain([("forceatlas2 with options", varied.into())]) {
        for dimensions in [2, 3] {
            let errors = errors(gpu, model.clone(), dimensions);
            let is_right = matches!(errors, Ok((..=STEP_ERROR, ..=FORCE_ERROR)));
            let cells = match errors {
                Ok((step, force)) => format!("{step:.1e} | {:.2}%", 100.0 * force),
                Err(cause) => format!("{} |", cause.to_string().replace('\n', " ")),
            };
            let result = if is_right { "passed" } else { "FAILED" };
            writeln!(out, "| {name} | {dimensions} | {cells} | {result} |")?;
            has_passed &= is_right;
        }
    }
    Ok(has_passed)
}

/// The error of two exact steps on a small graph, and the force error on a larger one.
fn errors(gpu: &Gpu, mut model: Model, dimensions: usize) -> Result<(f32, f64)> {
    if let Model::Spring(spring) = &mut model {
        spring.move_by_rounds = Some(true);
    }
    let after = |steps, backend, model: &Model, nodes| {
        let builder = Layout::builder(generate::social(nodes, 4 * nodes, 1)?).model(model.clone());
        let builder = builder.backend(backend).gpu(gpu.clone()).dimensions(dimensions);
        let mut layout = builder.init(Init::Random).build()?;
        layout.step(steps).map(|()| layout)
    };
    let force_error = after(5, Backend::Gpu, &model, 3000)?.force_error()?;
    model.set("theta", Value::Number(0.0))?;
    let found = after(2, Backend::Gpu, &model, 300)?.positions()?.into_vec();
    let exact = after(2, Backend::Reference, &model, 300)?.positions()?.into_vec();
    let error = found.iter().zip(&exact).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
    Ok((error / exact.iter().fold(0.0, |most, x| x.abs().max(most)), force_error))
}
