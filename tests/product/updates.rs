//! A map that goes on from an earlier one.

use std::collections::{BTreeMap, BTreeSet};

use forcemap::formats::{Network, ReadOptions};
use forcemap::map::{Changes, Level, Map, Previous, Recipe};
use forcemap::{Positions, Quality};

use crate::common::*;
use crate::planted::*;

const GROUP: u32 = 150;

/// Five groups, each of which is a run of nodes.
fn world(seed: u64) -> Edges {
    planted(5 * GROUP, 6, &[(GROUP, 96)], seed)
}

fn link_at_random(edges: &mut Edges, [a, b]: [u32; 2], count: usize, dice: &mut Dice) {
    let wanted = edges.len() + count;
    while edges.len() < wanted {
        link(edges, a * GROUP + dice.below(GROUP), b * GROUP + dice.below(GROUP));
    }
}

fn update(network: Network, previous: Option<&Map>, seed: u64) -> Map {
    let mut recipe = Recipe::map();
    recipe.seed = seed;
    recipe.previous = previous.map(|map| {
        let mut table = Vec::new();
        map.write(&mut table, "csv").unwrap();
        Previous::from_bytes("old.csv", table).unwrap()
    });
    Map::make(network, &recipe).unwrap()
}

fn map_of(edges: &Edges, previous: Option<&Map>, seed: u64) -> Map {
    update(parse("g.csv", table(edges, |_, _| 1.0)).unwrap(), previous, seed)
}

fn numbers(map: &Map) -> BTreeMap<&str, u32> {
    let regions = map.draft().regions().unwrap();
    map.draft()
        .network()
        .ids()
        .zip(regions.numbered_membership(Level::Community).unwrap())
        .collect()
}

fn place<'a>(map: &'a Map, id: &str) -> &'a [f32] {
    &map.positions()[map.draft().network().ids().position(|own| own == id).unwrap()]
}

/// The communities that were born, split off, merged and ended.
fn events(map: &Map) -> [usize; 4] {
    let Changes { born, split, merged, ended, .. } = map.draft().changes().unwrap();
    [born, split, merged, ended]
}

fn origin(map: &Map, id: &str) -> String {
    let number = numbers(map)[id];
    let mut rows = map.regions().unwrap().into_iter();
    rows.find(|row| row.level == Level::Community && row.number == number).unwrap().origin.unwrap()
}

/// The mean move of the shared nodes, with both maps centred and of the same size.
fn drift(old: &Map, new: &Map) -> f32 {
    let ranks: BTreeMap<_, _> = new.draft().network().ids().zip(0usize..).collect();
    let shared = old
        .draft()
        .network()
        .ids()
        .enumerate()
        .filter_map(|(node, id)| Some([node, *ranks.get(id)?]));
    let shared = Vec::from_iter(shared);
    let count = shared.len() as f32;
    let normal = |positions: &Positions, side: usize| {
        let points = Vec::from_iter(
            shared.iter().map(|pair| glam::Vec2::from_slice(&positions[pair[side]])),
        );
        let centre = points.iter().sum::<glam::Vec2>() / count;
        let size =
            (points.iter().map(|point| point.distance_squared(centre)).sum::<f32>() / count).sqrt();
        points.into_iter().map(move |point| (point - centre) / size)
    };
    normal(old.positions(), 0)
        .zip(normal(new.positions(), 1))
        .map(|(a, b)| a.distance(b))
        .sum::<f32>()
        / count
}

fn share_kept(old: &Map, new: &Map) -> f64 {
    let (before, now) = (numbers(old), numbers(new));
    before.iter().filter(|(id, number)| now.get(*id) == Some(number)).count() as f64
        / before.len() as f64
}

#[test]
fn the_same_data_give_the_same_map_under_any_seed() {
    for seed in 1..4 {
        let old = map_of(&world(seed), None, seed);
        let new = map_of(&world(seed), Some(&old), seed + 10);
        assert_eq!(new.draft().changes(), Some(Changes::default()));
        assert_eq!(numbers(&old), numbers(&new));
        assert!(drift(&old, &new) < 0.03, "{}", drift(&old, &new));
    }
}

#[test]
fn the_layout_of_an_update_with_islands_can_be_given_a_third_dimension() {
    let mut edges = world(1);
    link(&mut edges, 1000, 1001);
    let old = map_of(&edges, None, 1);
    let new = map_of(&edges, Some(&old), 1);
    let mut layout = new.draft().layout().dimensions(3).build().unwrap();
    layout.run().unwrap();
    assert_eq!(layout.positions().unwrap().dimensions(), 3);
}

#[test]
fn a_merger_is_found_and_so_is_the_split_that_undoes_it() {
    for seed in 1..4 {
        let mut joined = world(seed);
        link_at_random(&mut joined, [0, 1], 1500, &mut Dice(seed));
        let old = map_of(&world(seed), None, seed);
        let merged = map_of(&joined, Some(&old), seed);
        assert_eq!(events(&merged), [0, 0, 1, 0]);
        let (own, partners) = (numbers(&merged)["n0"], ["n0", "n150"].map(|id| numbers(&old)[id]));
        assert!(own == numbers(&merged)["n150"] && partners.contains(&own));
        assert_eq!(
            origin(&merged, "n0"),
            format!("merged with {}", partners[0] + partners[1] - own)
        );

        let parted = map_of(&world(seed), Some(&merged), seed);
        assert_eq!(events(&parted), [0, 1, 0, 0]);
        let origins = BTreeSet::from(["n0", "n150"].map(|id| origin(&parted, id)));
        assert_eq!(origins, ["continued".into(), format!("split from {own}")].into());
    }
}

#[test]
fn a_new_group_does_not_take_the_number_of_one_that_has_ended() {
    for seed in 1..4 {
        let old = map_of(&world(seed), None, seed);
        let mut edges = Edges::from_iter(world(seed).into_iter().filter(|edge| edge.0 >= GROUP));
        link_at_random(&mut edges, [5, 5], 900, &mut Dice(seed));
        link_at_random(&mut edges, [5, 2], 40, &mut Dice(seed));
        let new = map_of(&edges, Some(&old), seed);
        let changes = new.draft().changes().unwrap();
        assert_eq!(([changes.came, changes.went], events(&new)), ([150; 2], [1, 0, 0, 1]));
        assert_eq!((numbers(&new)["n800"], &origin(&new, "n800")[..]), (5, "new"));
    }
}

#[test]
fn a_node_that_changes_sides_moves_there() {
    for seed in 1..4 {
        let old = map_of(&world(seed), None, seed);
        let mut edges = Edges::from_iter(world(seed).into_iter().filter(|edge| edge.0 != 0));
        edges.extend((600..612).map(|other| (0, other)));
        let new = map_of(&edges, Some(&old), seed);
        assert_eq!((new.draft().changes().unwrap().moved, events(&new)), (1, [0; 4]));
        assert_eq!(numbers(&new)["n0"], numbers(&old)["n600"]);
        let apart = |id: &str| {
            glam::Vec2::from_slice(place(&new, id))
                .distance(glam::Vec2::from_slice(place(&new, "n0")))
        };
        let nearest = (1..5 * GROUP)
            .min_by(|a, b| apart(&format!("n{a}")).total_cmp(&apart(&format!("n{b}"))));
        assert_eq!(nearest.unwrap() / GROUP, 4);
    }
}

/// `old.csv` is a graph, and `new.csv` the same with so many more nodes in its last group that this is the largest.
fn growing() -> Folder {
    let mut grown = world(1);
    let mut dice = Dice(1);
    grown.extend((0..900).map(|edge| (4 * GROUP + dice.below(GROUP), 5 * GROUP + edge / 6)));
    let [old, new] = [world(1), grown].map(|edges| table(&edges, |_, _| 1.0));
    Folder::with(&[("old.csv", &old), ("new.csv", &new)])
}

fn by_id(folder: &Folder, file: &str, attribute: &str) -> BTreeMap<String, String> {
    let network = Network::read(folder.path(file), &ReadOptions::default()).unwrap();
    let values = network.attribute(attribute).unwrap().map(|value| value.unwrap().to_owned());
    network.ids().map(str::to_owned).zip(values).collect()
}

#[test]
fn numbers_colours_and_the_users_names_last_through_updates() {
    for command in ["map", "layout --communities --color-by community"] {
        let folder = growing();
        std::fs::write(folder.path("names.csv"), "level,number,name\ncommunity,2,\"Ants, bees\"\n")
            .unwrap();
        folder.run(&format!("{command} old.csv --names names.csv -o m.csv -o first.gexf"));
        let update =
            format!("{command} new.csv --previous m.csv -o m.csv -o next.gexf --regions r.csv");
        for report in ["150 nodes came, 0 went and 0 changed region\n", "0 nodes came"] {
            assert_contains(&folder.expect(0, &update).1, &format!("previous map, {report}"));
            for attribute in ["community", "community_name", "color"] {
                let (before, now) = (
                    by_id(&folder, "first.gexf", attribute),
                    by_id(&folder, "next.gexf", attribute),
                );
                assert!(
                    before.iter().all(|(id, value)| now[id] == *value),
                    "{command}: {attribute}"
                );
            }
            let is_first = report.starts_with("150");
            assert_eq!(
                by_id(&folder, "next.gexf", "map_change")["n800"],
                if is_first { "new" } else { "same" }
            );
            assert_eq!(folder.read("r.csv").contains(",150,continued\n"), is_first);
        }
        assert_contains(&folder.read("r.csv"), "\"Ants, bees\"");
    }
}

#[test]
fn a_speck_that_grows_into_a_country_loses_the_name_of_its_first_members() {
    let old = table(&world(1), |_, _| 1.0) + "Ada,Bob,1\n";
    let comets =
        planted(GROUP, 6, &[], 1).into_iter().map(|(a, b)| format!("comet{a},comet{b},1\n"));
    let ties = (0..3).map(|comet| format!("Ada,comet{comet},1\nBob,comet{comet},1\n"));
    let new = old.clone() + &String::from_iter(comets.chain(ties));
    let folder = Folder::with(&[("old.csv", &old), ("new.csv", &new)]);
    folder.run("map old.csv -o first.gexf");
    folder.run("map new.csv --previous first.gexf -o next.gexf");
    let of_ada = |file, attribute| by_id(&folder, file, attribute)["Ada"].clone();
    assert_eq!(of_ada("first.gexf", "community"), of_ada("next.gexf", "community"));
    assert_contains(&of_ada("first.gexf", "community_name"), "Ada");
    assert_contains(&of_ada("next.gexf", "community_name"), "comet");
}

#[test]
fn every_output_of_the_releases_can_be_updated() {
    let folder = Folder::with(&[("g.csv", "source,target\nann,newcomer\n007,newcomer\n")]);
    for (files, stem, came) in
        [("files", "written.", "2 nodes came"), ("second/files", "map.", "1 node came")]
    {
        let files =
            std::fs::read_dir(format!("{}/tests/release/{files}", env!("CARGO_MANIFEST_DIR")));
        let outputs = files
            .unwrap()
            .map(Result::unwrap)
            .filter(|file| file.file_name().to_str().unwrap().starts_with(stem));
        let outputs = Vec::from_iter(outputs);
        assert!(outputs.len() >= 6);
        for file in outputs {
            let run = folder.command("map g.csv -o m.csv --previous").arg(file.path()).output();
            assert_contains(&checked(0, run.unwrap()).1, came);
        }
    }
}

#[test]
fn a_map_of_other_data_is_refused_or_warned_of_and_stays_whole() {
    let folder = growing();
    let strangers = "id,x,y\na,0,0\nb,1,1\n";
    let cases = [
        (strangers, 1, "shares no id with the graph"),
        ("id,x,y,z\nn1,0,0,1\n", 1, "3 dimensions, and the new map is to have 2"),
        ("id,colour\nn1,red\n", 1, "position"),
        (&format!("{strangers}n1,2,2\n"), 2, "would lose its node \"a\""),
    ];
    for (previous, status, message) in cases {
        std::fs::write(folder.path("m.csv"), previous).unwrap();
        assert_contains(&folder.expect(status, "map old.csv --previous m.csv -o m.csv").1, message);
        assert_eq!(folder.read("m.csv"), previous);
    }
    assert_contains(&folder.expect(0, "map old.csv --previous m.csv").1, "only 1 of its 3 ids");
}

#[test]
#[ignore = "slow, and needs FORCEMAP_CORPUS"]
fn slow_arxiv_grows_by_a_year_and_stays_the_same_world() {
    let path = crate::corpus::path("dated/arxiv_edges.csv.gz");
    let text =
        std::io::read_to_string(flate2::read::GzDecoder::new(std::fs::File::open(path).unwrap()))
            .unwrap();
    let earlier = Vec::from_iter(text.lines().filter(|line| !line.contains(",1996-"))).join("\n");
    let old = update(parse("old.csv", earlier).unwrap(), None, 1);
    let [fresh, new] =
        [None, Some(&old)].map(|previous| update(parse("new.csv", &text).unwrap(), previous, 1));
    assert!(drift(&old, &new) <= 0.25, "{}", drift(&old, &new));
    assert!(share_kept(&old, &new) >= 0.6);
    let [usual, kept] = [&fresh, &new].map(|map| {
        Quality::new(map.draft().graph(), map.positions())
            .unwrap()
            .neighborhood_preservation()
            .unwrap()
    });
    assert!(kept >= 0.96 * usual, "{kept} against {usual}");
}
