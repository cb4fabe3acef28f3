//! The names that regions get from their members' texts.

use std::collections::HashSet;

use forcemap::Positions;
use forcemap::formats::Network;
use forcemap::map::{Draft, Level, Recipe, Region, unwatched};

use crate::planted::*;

const SIZE: u32 = 100;
const SEEDS: [u64; 3] = [1, 2, 3];

/// A word that is unlikely to recur.
fn gibberish(dice: &mut Dice) -> String {
    String::from_iter((0..7).map(|_| char::from(b'a' + dice.below(26) as u8)))
}

fn pick<'a>(dice: &mut Dice, words: &'a str) -> &'a str {
    let words = Vec::from_iter(words.split('|'));
    words[dice.below(words.len() as u32) as usize]
}

fn network(edges: &Edges, seed: u64, label: impl Fn(u32, &mut Dice) -> String) -> Network {
    let (mut network, mut dice) = (Network::from_graph(&graph(edges)), Dice(seed));
    let labels = (0..network.node_count() as u32).map(|node| Some(label(node, &mut dice)));
    network.set_attribute("label", Vec::from_iter(labels)).unwrap();
    network
}

/// The table of regions, and the name over each node at a level.
fn named(network: Network, recipe: &Recipe, level: Level) -> (Vec<Region>, Vec<String>) {
    let draft = Draft::new(network, recipe, unwatched).unwrap();
    let origin = Positions::new(2, vec![0.0; 2 * draft.graph().node_count()]).unwrap();
    let table = draft.at(origin).unwrap().regions().unwrap();
    let of_level = Vec::from_iter(table.iter().filter(|region| region.level == level));
    let membership = draft.regions().unwrap().membership(level).unwrap();
    let names = membership.iter().map(|&own| of_level[own as usize].name.clone()).collect();
    (table, names)
}

fn groups(count: u32, seed: u64) -> Edges {
    planted(count * SIZE, 4, &[(SIZE, 97)], seed)
}

/// The commonest name in each run of so many nodes.
fn commonest(names: &[String], size: u32) -> Vec<String> {
    let commonest = |run: &[String]| {
        let count = |name: &&String| run.iter().filter(|other| other == name).count();
        run.iter().max_by_key(count).unwrap().clone()
    };
    names.chunks(size as usize).map(commonest).collect()
}

/// Groups whose labels are made from these topics get these names, whatever the seed.
#[track_caller]
fn assert_named(topics: &[&str], label: impl Fn(&str, &mut Dice) -> String, names: &[&str]) {
    for seed in SEEDS {
        let label =
            |node: u32, dice: &mut Dice| label(pick(dice, topics[(node / SIZE) as usize]), dice);
        let network = network(&groups(topics.len() as u32, seed), seed, label);
        let (_, found) = named(network, &Recipe::map(), Level::Community);
        assert_eq!(commonest(&found, SIZE), names, "seed {seed}");
    }
}

#[test]
fn phrases_stay_whole_and_words_keep_their_spelling() {
    let topics = [
        "black hole|black hole|Black Hole|black holes|black hole",
        "NSW|NSW|nsw",
        "iOS|ios|IOS|iOS|iOS",
        "Bank of England",
        "non-commutative geometry",
        "Los Angeles",
    ];
    let title = |topic: &str, dice: &mut Dice| {
        format!(
            "{} {} {topic} {} {}",
            gibberish(dice),
            pick(dice, "on the|in|with a"),
            pick(dice, "and|for|as"),
            gibberish(dice)
        )
    };
    let names =
        ["black hole", "NSW", "iOS", "Bank of England", "non-commutative geometry", "Los Angeles"];
    assert_named(&topics, title, &names);
}

#[test]
fn names_in_code_and_paths_are_read() {
    let snake =
        |topic: &str, dice: &mut Dice| format!("{}_{topic}_{}", gibberish(dice), gibberish(dice));
    assert_named(&["machine_learning", "robot"], snake, &["machine learning", "robot"]);
    let camel =
        |topic: &str, dice: &mut Dice| format!("{}{topic}X{}", gibberish(dice), gibberish(dice));
    assert_named(&["Parser", "Socket"], camel, &["Parser", "Socket"]);
    let path = |topic: &str, dice: &mut Dice| format!("src/{topic}/{}.c", gibberish(dice));
    assert_named(&["audio", "network"], path, &["audio", "network"]);
}

#[test]
fn words_that_never_stand_alone_are_found() {
    let run = |topic: &str, dice: &mut Dice| match dice.below(3) {
        0 => format!("{topic}{}", gibberish(dice)),
        1 => format!("{}{topic}", gibberish(dice)),
        _ => format!("{}{topic}{}", gibberish(dice), gibberish(dice)),
    };
    let topics = ["minecraft", "recipe", "hockey", "nba"];
    assert_named(&topics[..3], run, &topics[..3]);
    assert_named(&topics, |topic, dice| format!("{topic}{}", gibberish(dice)), &topics);
}

#[test]
fn scripts_without_spaces_give_words() {
    let ideographs = |dice: &mut Dice| {
        String::from_iter((0..3).filter_map(|_| char::from_u32(0x6000 + dice.below(3000))))
    };
    let clause = |topic: &str, dice: &mut Dice| {
        format!("{}{}{topic}{}", ideographs(dice), pick(dice, "的||"), ideographs(dice))
    };
    let topics = ["机器学习", "足球", "ラーメン"];
    assert_named(&topics, clause, &topics);
    let letters = |dice: &mut Dice| {
        String::from_iter((0..6).filter_map(|_| char::from_u32(0xe01 + dice.below(46))))
    };
    let thai = ["ฟุตบอล", "ดนตรี"];
    assert_named(&thai, |topic, dice| format!("{}{topic}{}", letters(dice), letters(dice)), &thai);
}

#[test]
fn fillers_name_nothing_in_any_language() {
    let topics = [
        "der|und|für die|mit Katzen",
        "les|des|pour la|avec fromage",
        "или|для|что это|про хоккей",
        "oraz|się|dla|jest pierogi",
        "the|of|with a|about war",
    ];
    let sentence =
        |words: &str, dice: &mut Dice| format!("{} {words} {}", gibberish(dice), gibberish(dice));
    for seed in SEEDS {
        let label = |node: u32, dice: &mut Dice| {
            let words = pick(dice, topics[(node / SIZE) as usize]);
            // A noun can end a sentence, as a filler cannot.
            let is_noun = topics.iter().any(|topic| topic.ends_with(words));
            if is_noun { format!("{} {words}", gibberish(dice)) } else { sentence(words, dice) }
        };
        let (_, names) =
            named(network(&groups(5, seed), seed, label), &Recipe::map(), Level::Community);
        assert_eq!(commonest(&names, SIZE), ["Katzen", "fromage", "хоккей", "pierogi", "war"]);
    }
}

#[test]
fn a_prolific_owner_or_author_counts_once() {
    let topics = ["robot", "shader"];
    let is_prolific = |node: u32| node % SIZE < 70;
    let text = |node: u32, dice: &mut Dice| {
        let group = (node / SIZE) as usize;
        format!(
            "{}-{}",
            if is_prolific(node) { ["homework", "notes"][group] } else { topics[group] },
            gibberish(dice)
        )
    };
    let owner = |node: u32| {
        if is_prolific(node) { format!("teacher{}", node / SIZE) } else { format!("user{node}") }
    };
    for seed in SEEDS {
        let owned = network(&groups(2, seed), seed, |node, dice| {
            format!("{}/{}", owner(node), text(node, dice))
        });
        let mut authored = network(&groups(2, seed), seed, text);
        authored
            .set_attribute(
                "authors",
                (0..2 * SIZE).map(|node| Some(format!("{}; n{node}", owner(node)))),
            )
            .unwrap();
        for network in [owned, authored] {
            assert_eq!(
                commonest(&named(network, &Recipe::map(), Level::Community).1, SIZE),
                topics
            );
        }
    }
}

#[test]
fn a_district_says_how_it_differs_and_no_two_regions_share_a_name() {
    let fields = ["physics", "music", "cooking", "sport"];
    let kinds = ["amber", "basil", "cedar", "delta", "ember", "fjord", "grove", "heron"];
    for seed in SEEDS {
        let edges = divided(seed);
        let label = |node: u32, dice: &mut Dice| {
            format!(
                "{}: {} {}",
                fields[node as usize / 320],
                gibberish(dice),
                kinds[node as usize / 40 % 8]
            )
        };
        let (table, names) = named(network(&edges, seed, label), &Recipe::map(), Level::District);
        for (district, name) in commonest(&names, 40).iter().enumerate() {
            assert!(name.starts_with(kinds[district % 8]), "{name}");
        }
        let communities = table.iter().filter(|region| region.level == Level::Community);
        assert_eq!(
            HashSet::from_iter(communities.map(|region| &*region.name)),
            HashSet::from(fields)
        );
        let distinct: HashSet<_> =
            table.iter().map(|region| (region.level.to_string(), &region.name)).collect();
        assert_eq!(distinct.len(), table.len());
    }
}

#[test]
fn people_are_named_after_the_best_known() {
    let surnames = [
        "Wang|Li|Zhang|Chen|Liu|Yang|Zhao|Wu|Xu|Sun",
        "Smith|Jones|Brown|Evans|Clark|Hall|Wood|Hill|King|Cook",
    ];
    for seed in SEEDS {
        let mut edges = groups(2, seed);
        for node in (0..2 * SIZE).step_by(6) {
            link(&mut edges, node, node / SIZE * SIZE + 1);
        }
        let label = |node: u32, dice: &mut Dice| match node % SIZE {
            1 => ["Mei Famous", "Ann Renowned"][(node / SIZE) as usize].to_owned(),
            _ => format!("A{} {}", gibberish(dice), pick(dice, surnames[(node / SIZE) as usize])),
        };
        let (_, names) = named(network(&edges, seed, label), &Recipe::map(), Level::Community);
        assert!(
            names[1].starts_with("Mei Famous, A") && names[101].starts_with("Ann Renowned, A"),
            "{}",
            names[1]
        );
    }
}

#[test]
fn any_attribute_can_name_the_regions() {
    let mut network = network(&groups(3, 1), 1, |_, dice| gibberish(dice));
    let category =
        |node: u32| ["hep-th", "cond-mat.stat-mech", "Earth Science"][(node / SIZE) as usize];
    network
        .set_attribute("category", (0..3 * SIZE).map(|node| (node % 4 > 0).then(|| category(node))))
        .unwrap();
    let mut recipe = Recipe::map();
    recipe.name_by = Some("category".into());
    assert_eq!(
        commonest(&named(network.clone(), &recipe, Level::Community).1, SIZE),
        [0, 100, 200].map(category)
    );
    recipe.name_by = Some("genre".into());
    let refusal = Draft::new(network, &recipe, unwatched).unwrap_err().to_string();
    assert!(refusal.contains("no attribute \"genre\"") && refusal.contains("\"category\""));
}

#[test]
fn the_names_are_the_same_for_any_number_of_threads() {
    let label = |node: u32, dice: &mut Dice| {
        let word =
            |dice: &mut Dice| gibberish(&mut Dice(u64::from(node / 400 * 5 + dice.below(9))));
        format!("o{}/{}{}-{}", dice.below(3000), word(dice), gibberish(dice), word(dice))
    };
    let network = network(&planted(12_000, 4, &[(50, 50), (400, 47)], 1), 1, label);
    let [one, five] = [1, 5].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| named(network.clone(), &Recipe::map(), Level::Community).0)
    });
    assert!(one == five && !one[0].words.is_empty());
}

proptest::proptest! {
    #![proptest_config(proptest::test_runner::Config { cases: 48, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_text_gives_names(pieces in proptest::collection::vec("\\PC{0,6}|[-/_ ;'İßA-Ca-c\u{301}的]{0,9}", 12)) {
        let piece = |dice: &mut Dice, node: u32| &*pieces[(dice.below(6) + node / SIZE * 6) as usize];
        let network = network(&groups(2, 1), 1, |node, dice| [piece(dice, node), piece(dice, node), piece(dice, node)].concat());
        let draft = Draft::new(network, &Recipe::map(), unwatched).unwrap();
        let names: HashSet<_> = draft.regions().unwrap().names().collect();
        assert_eq!(names.len(), draft.regions().unwrap().communities().count());
    }
}
