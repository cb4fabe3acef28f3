//! Every shader as the HLSL that wgpu gives to Direct3D 12, which `scripts/check-windows` compiles.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

use naga::back::hlsl::{
    BindTarget, FragmentEntryPoint, Options, PipelineOptions, SamplerIndexBufferKey, Writer,
};
use naga::back::pipeline_constants::process_overrides;
use naga::valid::{Capabilities, ValidationFlags, Validator};
use naga::{AddressSpace, Module, ShaderStage, StorageAccess};
use rayon::prelude::*;

use super::source::{self, Variant};
use super::tuning::{LONG_LIST, SHORT_LIST};
use crate::engine::model::{Attraction, Repulsion};

const GRAPH: &str = include_str!("../../../../../shaders/draw/draw_graph.wgsl");
const LAYERS: &str = include_str!("../../../../../shaders/draw/draw_layers.wgsl");

fn variants() -> Vec<Variant> {
    use Attraction::{LinLog, Linear, Quadratic, Spring};
    use Repulsion::{Gap, Inverse, InverseSquare};
    // These lengths make a new law fail to compile here.
    let repulsions: [_; Repulsion::NUMBERS.len()] =
        [Inverse, InverseSquare, Gap, Repulsion::Student];
    let attractions: [_; Attraction::NUMBERS.len()] =
        [Linear, LinLog, Spring, Quadratic, Attraction::Student];

    let mut variants = Vec::new();
    for repulsion in repulsions {
        for attraction in attractions {
            variants.extend((0..8).map(|choices| {
                let on = |bit: u32| choices >> bit & 1 == 1;
                Variant {
                    dimensions: if on(0) { 3 } else { 2 },
                    repulsion,
                    attraction,
                    list_length: if on(1) { LONG_LIST } else { SHORT_LIST },
                    counted: on(2),
                    ..Variant::default()
                }
            }));
        }
    }
    variants
}

/// wgpu's options, which are naga's defaults but for the registers: it numbers each kind from 0.
fn options(module: &Module, loop_checks: bool) -> Options {
    let globals = module.global_variables.iter();
    let spaces: BTreeMap<_, _> =
        globals.filter_map(|(_, global)| Some((global.binding?, global.space))).collect();
    let [mut constant, mut read_only, mut written] = [0; 3];
    let mut target = |space| {
        let next = match space {
            AddressSpace::Uniform => &mut constant,
            AddressSpace::Storage { access } if access.contains(StorageAccess::STORE) => {
                &mut written
            }
            _ => &mut read_only,
        };
        *next += 1;
        BindTarget { register: *next - 1, ..Default::default() }
    };
    Options {
        binding_map: spaces.into_iter().map(|(binding, space)| (binding, target(space))).collect(),
        sampler_buffer_binding_map: [(
            SamplerIndexBufferKey { group: 0 },
            target(AddressSpace::Handle),
        )]
        .into(),
        special_constants_binding: Some(target(AddressSpace::Uniform)),
        fake_missing_bindings: false,
        // As in `Gpu`'s pipelines.
        zero_initialize_workgroup_memory: false,
        force_loop_bounding: loop_checks,
        ..Default::default()
    }
}

/// For each entry point: its name and stage, like `main.cs`, and its HLSL.
fn translate(text: &str) -> Vec<(String, String)> {
    let whole = naga::front::wgsl::parse_str(text).unwrap();
    let mut validator = Validator::new(ValidationFlags::all(), Capabilities::empty());
    let info = validator.validate(&whole).unwrap();
    // The window's shaders have no compute stage, and keep wgpu's checks.
    let loop_checks = whole.entry_points[0].stage != ShaderStage::Compute;
    let options = options(&whole, loop_checks || Variant::default().tunables.loop_checks);
    let translations = whole.entry_points.iter().enumerate().map(|(index, entry)| {
        // A vertex shader's outputs are fitted to its fragment shader, the next in the file.
        let next = whole.entry_points.get(index + 1);
        let (stage, fragment) = match entry.stage {
            ShaderStage::Vertex => {
                ("vs", Some(FragmentEntryPoint::new(&whole, &next.unwrap().name).unwrap()))
            }
            ShaderStage::Fragment => ("ps", None),
            _ => ("cs", None),
        };
        let chosen = Some((entry.stage, entry.name.as_str()));
        let (module, info) = process_overrides(&whole, &info, chosen, &Default::default()).unwrap();
        let pipeline = PipelineOptions { entry_point: Some((entry.stage, entry.name.clone())) };
        let mut hlsl = String::new();
        let mut writer = Writer::new(&mut hlsl, &options, &pipeline);
        let mut names = writer.write(&module, &info, fragment.as_ref()).unwrap().entry_point_names;
        (format!("{}.{stage}", names.remove(0).unwrap()), hlsl)
    });
    translations.collect()
}

/// Writes `SHADER-NUMBER.ENTRY.STAGE.hlsl` to the folder `FORCEMAP_HLSL`. If that is not set, it
/// translates only the window's and a sample of the others, to save time.
#[test]
#[ignore = "is for scripts/check-windows"]
fn the_variants_translate_to_hlsl() {
    let mut shaders = vec![("draw_graph", GRAPH.to_owned()), ("draw_layers", LAYERS.to_owned())];
    let (variants, mut seen) = (variants(), HashSet::new());
    for shader in source::ALL.iter().chain(source::CEILINGS) {
        let texts: Vec<_> = variants.par_iter().map(|&variant| shader.text(variant)).collect();
        let distinct = texts.into_iter().filter(|text| seen.insert(text.clone()));
        shaders.extend(distinct.map(|text| (shader.name, text)));
    }
    assert!(seen.len() > source::ALL.len(), "the variants make no difference");

    let folder = std::env::var_os("FORCEMAP_HLSL").map(PathBuf::from);
    let is_sampled = |number: usize| number < 2 || number.is_multiple_of(25) || folder.is_some();
    let sample = shaders.par_iter().enumerate().filter(|&(number, _)| is_sampled(number));
    sample.for_each(|(number, (name, text))| {
        let translations = translate(text);
        assert!(!translations.is_empty(), "{name} has no entry point");
        for (entry, hlsl) in translations {
            assert_eq!(hlsl.contains("[numthreads("), entry.ends_with(".cs"), "{name}, {entry}");
            if let Some(folder) = &folder {
                std::fs::write(folder.join(format!("{name}-{number}.{entry}.hlsl")), hlsl).unwrap();
            }
        }
    });
}
