//! Real graphs that are not ours to ship. `FORCEMAP_CORPUS` names their folder, and the test
//! script then runs these tests, which are otherwise ignored.

use std::path::PathBuf;

use forcemap::{
    Backend, Bends, ForceAtlas2, Graph, Init, Layout, Model, NeighborEmbedding, Positions, Quality,
};

use crate::common::{read_network, read_nodes};
use crate::planted::{draft, map};

pub fn path(name: &str) -> PathBuf {
    PathBuf::from(std::env::var("FORCEMAP_CORPUS").expect("FORCEMAP_CORPUS is set")).join(name)
}

fn graph(name: &str) -> Graph {
    read_network(path(name)).to_graph().unwrap()
}

fn settled(graph: &Graph, model: Model) -> Positions {
    let mut layout =
        Layout::builder(graph.clone()).model(model).backend(Backend::Cpu).build().unwrap();
    layout.run().unwrap();
    layout.positions().unwrap()
}

/// The rows of a table, without its header.
fn rows(name: &str, delimiter: char) -> Vec<Vec<String>> {
    std::fs::read_to_string(path(name))
        .unwrap()
        .lines()
        .skip(1)
        .map(|line| line.split(delimiter).map(String::from).collect())
        .collect()
}

#[test]
#[ignore = "needs FORCEMAP_CORPUS"]
fn every_file_has_the_listed_nodes_and_pairs() {
    let index = rows("index.tsv", '\t');
    assert!(index.len() > 50);
    for row in index {
        let (nodes, pairs) = if row[2].is_empty() {
            let network = read_nodes(path(&row[0]));
            (network.node_count(), String::new())
        } else {
            let graph = graph(&row[0]);
            (graph.node_count(), graph.pair_count().to_string())
        };
        assert_eq!([nodes.to_string(), pairs], row[1..3], "{}", row[0]);
    }
}

#[test]
#[ignore = "needs FORCEMAP_CORPUS"]
fn the_force_error_on_caida_is_at_most_half_a_percent() {
    let graph = graph("large/tech-RL-caida.edges.gz");
    let mut layout =
        Layout::builder(graph.clone()).backend(Backend::Cpu).init(Init::Random).build().unwrap();
    layout.step(100).unwrap();
    let placed = graph.to_builder().positions(layout.positions().unwrap()).build().unwrap();
    let errors = [
        layout.force_error().unwrap(),
        Layout::builder(placed).backend(Backend::Gpu).build().unwrap().force_error().unwrap(),
    ];
    assert!(errors.iter().all(|&error| error <= 0.005), "{errors:?}");
}

#[test]
#[ignore = "needs FORCEMAP_CORPUS"]
fn preventing_overlap_removes_99_percent_of_them() {
    let graph = graph("paper/ca-GrQc.txt");
    let start = settled(&graph, Model::default());
    let sized = graph
        .to_builder()
        .sizes(graph.radii_by_degree(4.0, 20.0).unwrap())
        .positions(start.clone())
        .build()
        .unwrap();
    let mut settings = ForceAtlas2::default();
    settings.prevent_overlap = true;
    let [before, after] = [start, settled(&sized, settings.into())]
        .map(|positions| Quality::new(&sized, &positions).unwrap().overlaps());
    assert!(before > 1000 && after * 100 <= before, "{after} of {before} are left");
}

#[test]
#[ignore = "needs FORCEMAP_CORPUS"]
fn meshes_unfold() {
    let graph = graph("formats/jagmesh7.mtx");
    for model in Model::all() {
        let positions = settled(&graph, model.clone());
        let quality = Quality::new(&graph, &positions).unwrap();
        let (correlation, crossings) =
            (quality.distance_correlation().unwrap(), quality.crossings());
        // A compact map's gravity narrows the holes, so there the lack of crossings tells.
        let is_unfolded = match model == Model::default() {
            true => correlation >= 0.8 && crossings == Some(0),
            false => correlation >= 0.9,
        };
        assert!(is_unfolded, "{}: {correlation} {crossings:?}", model.name());
    }
}

#[test]
#[ignore = "needs FORCEMAP_CORPUS"]
fn routing_removes_90_percent_of_the_crossings_with_nodes() {
    for (name, model) in ["paper/karate.gml", "formats/miserables.json"]
        .into_iter()
        .flat_map(|name| Model::all().into_iter().map(move |model| (name, model)))
    {
        let graph = graph(name);
        let (positions, nodes) = (settled(&graph, model.clone()), graph.node_count());
        // Each node takes a third of the way to its nearest, so they stay apart.
        let apart = |a: usize, b: usize| {
            (positions[a][0] - positions[b][0]).hypot(positions[a][1] - positions[b][1])
        };
        let sizes = (0..nodes).map(|a| {
            (0..nodes).filter(|&b| b != a).map(|b| apart(a, b)).fold(f32::MAX, f32::min) / 3.0
        });
        let bends =
            Bends::route(&graph.to_builder().sizes(sizes).build().unwrap(), &positions).unwrap();
        let (before, after) = (bends.straight_crossings(), bends.crossings());
        assert!(
            before > 5 && after * 10 <= before,
            "{name} under {}: {after} of {before} are left",
            model.name()
        );
    }
}

#[test]
#[ignore = "slow, and needs FORCEMAP_CORPUS"]
fn slow_forceatlas2_reaches_its_published_quality() {
    let mut settings = ForceAtlas2::default();
    (settings.gravity, settings.scaling) = (0.0, Some(2.0));
    let published =
        rows("paper/published.csv", ',').into_iter().filter(|row| row[0].ends_with(".edges"));
    let mut ratios: Vec<f64> = published
        .map(|row| {
            let graph = graph(&format!("paper/{}", row[0]));
            let mut layout = Layout::builder(graph.clone())
                .model(settings.clone())
                .init(Init::Random)
                .build()
                .unwrap();
            let mut quality_at = |step: u64| {
                layout.step(step.saturating_sub(layout.progress().iteration)).unwrap();
                Quality::new(&graph, &layout.positions().unwrap()).unwrap().noack().unwrap() / 2.0
            };
            let best = (0..12)
                .map(|power| (quality_at(1 << power) + quality_at((1 << power) + 1)) / 2.0)
                .fold(0.0, f64::max);
            best / row[2].parse::<f64>().unwrap()
        })
        .collect();
    ratios.sort_by(f64::total_cmp);
    assert!(ratios.len() == 40 && ratios[19] >= 0.97, "{ratios:?}");
}

/// The means of neighbourhood preservation and of stress over the graphs of the league.
fn league_scores(model: &Model) -> [f64; 2] {
    let mut files: Vec<_> =
        rows("league/scores.csv", ',').into_iter().map(|row| row[0].clone()).collect();
    files.sort();
    files.dedup();
    assert_eq!(files.len(), 22);
    files.iter().fold([0.0; 2], |[preservation, stress], file| {
        let graph = graph(&format!("league/{file}"));
        let positions = settled(&graph, model.clone());
        let quality = Quality::new(&graph, &positions).unwrap();
        [
            preservation + quality.neighborhood_preservation().unwrap() / 22.0,
            stress + quality.stress().unwrap() / 22.0,
        ]
    })
}

#[test]
#[ignore = "slow, and needs FORCEMAP_CORPUS"]
fn slow_the_default_layout_matches_the_published_forceatlas2() {
    let [preservation, stress] = league_scores(&Model::default());
    assert!(preservation >= 0.574 && stress <= 0.101, "{preservation}, {stress}");
}

#[test]
#[ignore = "slow, and needs FORCEMAP_CORPUS"]
fn slow_the_neighbour_embedding_matches_the_best_published_method() {
    let [preservation, stress] = league_scores(&NeighborEmbedding::default().into());
    assert!(preservation >= 0.72 && stress <= 0.084, "{preservation}, {stress}");
}

#[test]
#[ignore = "needs FORCEMAP_CORPUS"]
fn no_network_with_known_groups_is_called_chance() {
    let small = [
        "paper/karate.gml",
        "formats/football.gml",
        "formats/polblogs.gml",
        "formats/miserables.json",
    ];
    for name in small.into_iter().chain(["formats/email-Eu-core.txt", "league/dwt_72.txt.gz"]) {
        let graph = graph(name);
        assert!((1..=5).all(|seed| !draft(&graph, seed).regions().unwrap().are_chance()), "{name}");
    }
}

#[test]
#[ignore = "needs FORCEMAP_CORPUS"]
fn slow_the_airfoil_has_no_twist() {
    let graph = graph("large/fe_4elt2.mtx");
    for seed in 1..=5 {
        let map = map(&graph, seed);
        let crossings = Quality::new(&graph, map.positions()).unwrap().crossings().unwrap();
        assert!(crossings < 300, "seed {seed}: {crossings}");
    }
}
