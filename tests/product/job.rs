//! The library's one job: what it writes, what it reports, and how it is cancelled.

use std::ops::ControlFlow;

use forcemap::formats::Network;
use forcemap::map::{Draft, Event, Input, Map, Recipe, Stage, unwatched};
use forcemap::{Error, Outcome, Value, generate};

use crate::common::*;

const OUTPUTS: [&str; 5] = ["csv", "gexf", "json", "png", "html"];

/// `a.txt`, and `a.gexf` with positions and attributes.
fn folder_with_graph() -> Folder {
    let folder = Folder::with(&[("nodes.csv", "id,label,age\n0,Zoë,31\n1,007,2.5\n")]);
    folder.run("generate social 300 900 -o a.txt");
    folder.run("layout a.txt --nodes nodes.csv --iterations 3 -o a.gexf");
    folder
}

fn content(map: &Map, extension: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    map.write(&mut bytes, extension).unwrap();
    bytes
}

#[test]
fn the_library_writes_the_bytes_that_the_command_does() {
    let folder = folder_with_graph();
    for (command, mut recipe) in [("layout", Recipe::layout()), ("map", Recipe::map())] {
        recipe.seed = 7;
        for input in ["a.txt", "a.gexf"] {
            let outputs = OUTPUTS.map(|extension| format!("-o out.{extension}")).join(" ");
            folder.run(&format!("{command} {input} --seed 7 {outputs}"));
            let network = read_network(folder.path(input));
            let map = Map::make(network, &recipe).unwrap();
            for extension in OUTPUTS {
                let theirs = folder.bytes(&format!("out.{extension}"));
                assert!(content(&map, extension) == theirs, "{command} {input} as {extension}");
            }
        }
    }
}

#[test]
fn stepping_a_draft_by_hand_gives_as_good_a_map_of_the_same_regions() {
    let network = Network::from_graph(&generate::social(300, 900, 2).unwrap());
    let draft = Draft::new(network, &Recipe::map(), unwatched).unwrap();
    let mut layout = draft.layout().build().unwrap();
    layout.run().unwrap();
    let by_hand = draft.at(layout.positions().unwrap()).unwrap();
    let finished = draft.finish(unwatched).unwrap();
    let [own, usual] = [&by_hand, &finished].map(|map| {
        let quality = forcemap::Quality::new(map.draft().graph(), map.positions()).unwrap();
        (
            quality.neighborhood_preservation().unwrap(),
            values(map.draft().network(), "community_record"),
        )
    });
    assert!((own.0 / usual.0 - 1.0).abs() < 0.15 && own.1 == usual.1, "{} {}", own.0, usual.0);

    let regions = finished.draft().regions().unwrap();
    let names: Vec<_> = regions.names().collect();
    let own = regions.communities().membership().iter().map(|&own| names[own as usize].as_str());
    assert_eq!(values(finished.draft().network(), "community_name"), Vec::from_iter(own).join("|"));
}

/// Runs a job that has every stage, and saves it as `out.svg`.
fn run_every_stage(
    folder: &Folder,
    mut watch: impl FnMut(Event<'_>) -> ControlFlow<()>,
) -> forcemap::Result<Map> {
    let mut recipe = Recipe::map();
    recipe.route_edges = true;
    recipe.style.size_by = "age".into();
    recipe.outputs = Some(vec![folder.path("out.svg")]);
    let map =
        Draft::read(&Input::new(folder.path("a.gexf")), &recipe, &mut watch)?.finish(&mut watch)?;
    map.save_with(folder.path("out.svg"), watch).map(|_| map)
}

const STAGES: [Stage; 8] = [
    Stage::Reading,
    Stage::Graph,
    Stage::Communities,
    Stage::Colors,
    Stage::Placement,
    Stage::Iterations,
    Stage::Routing,
    Stage::Writing,
];

#[test]
fn each_stage_is_reported_once_and_in_order() {
    let (mut started, mut finished) = (Vec::new(), Vec::new());
    let map = run_every_stage(&folder_with_graph(), |event| {
        match event {
            Event::Started(stage) => started.push(stage),
            Event::Finished(stage) => finished.push(stage),
            _ => {}
        }
        ControlFlow::Continue(())
    });
    assert_eq!(map.unwrap().ending().unwrap().outcome, Outcome::Settled);
    assert_eq!([started, finished], [STAGES; 2]);
}

#[test]
fn cancelling_before_the_layout_is_an_error_and_after_it_keeps_the_positions() {
    let folder = folder_with_graph();
    for stage in STAGES {
        let result = run_every_stage(&folder, |event| match event {
            Event::Started(started) if started == stage => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        });
        let outcome = match stage {
            Stage::Placement | Stage::Iterations => Outcome::Cancelled,
            Stage::Routing => Outcome::Settled,
            _ => {
                assert!(matches!(result, Err(Error::Cancelled)), "{stage:?}");
                continue;
            }
        };
        let map = result.unwrap();
        assert_eq!((map.ending().unwrap().outcome, map.bends()), (outcome, None), "{stage:?}");
        assert_eq!(map.positions().len(), 300);
    }
}

#[test]
fn long_stages_can_be_cancelled_midway() {
    let stop_at_work = |event: Event<'_>| match event {
        Event::Working => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    };
    let network = Network::from_graph(&generate::social(5000, 20_000, 1).unwrap());
    let leiden = Draft::new(network.clone(), &Recipe::map(), stop_at_work);
    assert!(matches!(leiden, Err(Error::Cancelled)));

    let mut recipe = Recipe::layout();
    (recipe.iterations, recipe.route_edges) = (Some(1), true);
    let map = Draft::new(network, &recipe, unwatched).unwrap().finish(stop_at_work).unwrap();
    assert_eq!(map.bends(), None);

    let folder = Folder::with(&[("a.gexf", "the old file")]);
    assert!(matches!(map.save_with(folder.path("a.gexf"), stop_at_work), Err(Error::Cancelled)));
    assert_eq!(folder.read("a.gexf"), "the old file");
}

#[test]
fn warnings_come_as_events_and_stay_with_the_map() {
    let network = parse("a.txt", "left right\na b\nb c\nc d\nd d\n").unwrap();
    let mut seen = Vec::new();
    let draft = Draft::new(network, &Recipe::layout(), |event| {
        if let Event::Warned(warning) = event {
            seen.push(warning.clone());
        }
        ControlFlow::Continue(())
    });
    assert_eq!(draft.unwrap().finish(unwatched).unwrap().warnings(), seen);
    assert_contains(&seen[0].to_string(), "; `header` = true or `header` = false settles it");
    assert_contains(&seen[1].cause, "1 self-loop");
}

#[test]
fn a_layout_that_diverges_is_an_error() {
    let star = Network::from_graph(&generate::tree(100, 50).unwrap());
    let mut recipe = Recipe::layout();
    recipe.model.set("fixed_speed", Value::Number(0.1)).unwrap();
    let Err(Error::Diverged { warning, .. }) = Map::make(star, &recipe) else { panic!() };
    assert_contains(&warning.to_string(), "; a lower `fixed_speed` helps");
}

#[test]
fn outputs_are_tried_first_and_a_graph_file_is_never_written_without_its_edges() {
    let (folder, network) = (Folder::with(&[]), parse("a.txt", "1 2\n2 3\n").unwrap());
    let mut recipe = Recipe::map();
    for bad in ["missing/a.csv", "a.pdf"] {
        recipe.outputs = Some(vec![folder.path(bad)]);
        assert!(Draft::new(network.clone(), &recipe, |_| panic!("it began")).is_err());
    }
    recipe.outputs = Some(vec![folder.path("a.csv")]);
    let map = Map::make(network, &recipe).unwrap();
    assert_contains(&map.save(folder.path("a.gexf")).unwrap_err().to_string(), "needs the edges");
    assert!(!folder.path("a.gexf").exists());
}
