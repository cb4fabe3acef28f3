//! Whether well-known nodes of real graphs lie under names that say what they are about.

use forcemap::map::{Draft, Input, Recipe, unwatched};

use crate::corpus::path;

const LIST: &str = include_str!("../fixtures/landmarks.tsv");

fn is_fair(name: &str, fair: &str) -> bool {
    let name = name.to_lowercase();
    name.match_indices(fair).any(|(at, _)| {
        let after =
            name[at + fair.len()..].trim_start_matches(|letter: char| letter.is_ascii_digit());
        !name[..at].ends_with(char::is_alphanumeric)
            && (fair.len() >= 4 || !after.starts_with(char::is_alphabetic))
    })
}

/// Whether each landmark of the held-out half is fairly named.
fn verdicts(graph: &str, [edges, nodes]: [&str; 2], label: &str) -> Vec<bool> {
    let mut input = Input::new(path(edges));
    input.nodes = Some(path(nodes));
    let draft = Draft::read(&input, &Recipe::map(), unwatched).unwrap();
    let column = |name| {
        Vec::from_iter(draft.network().attribute(name).unwrap().map(Option::unwrap_or_default))
    };
    let [labels, communities, districts] = [label, "community_name", "district_name"].map(column);
    let rows = LIST.lines().map(|line| Vec::from_iter(line.split('\t')));
    let verdict = |row: Vec<&str>| {
        let node = labels.iter().position(|&label| label == row[2]).expect(row[2]);
        let names = format!("{}; {}", communities[node], districts[node]);
        let verdict = row[3].split('|').any(|fair| is_fair(&names, fair));
        println!("{verdict}\t{}\t{names}", row[2]);
        verdict
    };
    rows.filter(|row| row.starts_with(&[graph, "test"])).map(verdict).collect()
}

#[test]
#[ignore = "slow, and needs FORCEMAP_CORPUS"]
fn slow_most_well_known_nodes_lie_under_fair_names() {
    let github =
        verdicts("github", ["large/github_edges.txt.gz", "large/github_nodes.csv.gz"], "label");
    let arxiv =
        verdicts("arxiv", ["dated/arxiv_edges.csv.gz", "dated/arxiv_nodes.csv.gz"], "title");
    let all = [github, arxiv].concat();
    assert_eq!(all.len(), 30);
    let fair = all.iter().filter(|&&is_fair| is_fair).count();
    println!("{fair} of {} are fairly named", all.len());
    // The aim is 85%, and docs/performance.md says how near it is. This only catches a collapse.
    assert!(fair > 20);
}
