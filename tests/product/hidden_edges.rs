//! A known list of edges, hidden among other columns, is found or refused and never mistaken.

use std::collections::BTreeSet;

use forcemap::Error;
use forcemap::formats::Network;

use crate::common::*;
use crate::random_tables::*;

/// Half of these say nothing that the reader knows.
const ENDS: [[&str; 2]; 10] = [
    ["caller", "callee"],
    ["Absender", "Empfänger"],
    ["fromAccount", "toAccount"],
    ["gene_a", "gene_b"],
    ["汇款人", "收款人"],
    ["who", "whom"],
    ["lähde", "kohde"],
    ["profile", "mentioned"],
    ["first", "second"],
    ["attacker", "victim"],
];

const FOREIGN_ENDS: [[&str; 2]; 6] = [
    ["propriétaire", "propriété"],
    ["Gläubiger", "Schuldner"],
    ["pagador", "cobrador"],
    ["кто", "кого"],
    ["küldő", "címzett"],
    ["紹介者", "会員"],
];

struct Hidden {
    header: Vec<String>,
    rows: Rows,
    pairs: BTreeSet<[String; 2]>,
    /// Whether the ends are the first two columns, which must then be read.
    ends_lead: bool,
}

impl Hidden {
    /// Leaves out some values of every column, and with them some edges.
    fn with_missing_values(mut self, dice: &mut Dice, ends: [usize; 2]) -> Self {
        let mark = dice.pick(&["NA", "N/A", "NULL", "\\N", "#N/A", "NaN"]);
        // The first row has to be told from a header.
        for cell in self.rows.iter_mut().skip(1).flatten().filter(|_| dice.below(12) == 0) {
            *cell = mark.into();
        }
        let pairs = self.rows.iter().map(|row| sorted(ends.map(|end| row[end].clone())));
        self.pairs = pairs.filter(|pair| !pair.contains(&mark.into())).collect();
        self
    }
}

/// What makes a table harder to read.
#[derive(Clone, Copy, PartialEq)]
enum Twist {
    None,
    Short,
    Missing,
    /// Rows are numbered with gaps, over about the range of the nodes' numbers.
    RowIds,
    Foreign,
}

const TWISTS: [Twist; 5] =
    [Twist::None, Twist::Short, Twist::Missing, Twist::RowIds, Twist::Foreign];

fn other_column(dice: &mut Dice, rows: usize) -> (&'static str, Vec<String>) {
    let kind = dice.below(12);
    let (top, first) = (dice.pick(&[5, 20, 10_000, 1_000_000]), dice.pick(&[0, 1, 5000]));
    let kinds = 2 + dice.below(7);
    let cell = |row: usize| match kind {
        0 => day(row / 3),
        1 => format!(
            "{}/{}/2023 {}:{:02}",
            1 + dice.below(12),
            1 + dice.below(28),
            dice.below(24),
            row % 60
        ),
        2 => (1_600_000_000 + 977 * row + dice.below(900)).to_string(),
        3 => (1990 + dice.below(30)).to_string(),
        4 => (20 * (row / 2)).to_string(),
        5 => format!("{}.{:02}", dice.below(top), dice.below(100)),
        6 => (1 + dice.below(top)).to_string(),
        7 => (first + row).to_string(),
        8 => format!("TX{}", 1000 + row),
        9 => format!("{:08x}-{row:04x}", dice.below(1 << 31)),
        10 => ["red", "green", "blue", "teal", "pink", "grey", "gold", "plum"][dice.below(kinds)]
            .into(),
        _ => dice.below(kinds).to_string(),
    };
    let cells = (0..rows).map(cell).collect();
    let names: &[_] = match kind {
        0..=4 => &["date", "ts", "Zeit", "aika", "logged"],
        5 | 6 => &["amount", "Betrag", "summa", "minutes", "bytes"],
        7..=9 => &["id", "ref", "transaction_id", "tunnus"],
        _ => &["type", "channel", "luokka", "grade"],
    };
    (dice.pick(names), cells)
}

fn hide(dice: &mut Dice, twist: Twist) -> Hidden {
    let nodes = match twist {
        Twist::Short => dice.pick(&[5, 8, 12]),
        Twist::RowIds => dice.pick(&[12, 25, 40]),
        _ => dice.pick(&[12, 40, 150, 150, 2000]),
    };
    let count = nodes * (2 + dice.below(4));
    let spelling = if twist == Twist::RowIds { 0 } else { dice.below(5) };
    let has_hubs = dice.below(2) == 0;
    let id = |node: usize| match spelling {
        0 => node.to_string(),
        1 => (10_000 + 37 * node).to_string(),
        2 => format!("u{node}"),
        3 => format!("{}@example.org", word(node)),
        _ => word(node),
    };
    let edge = |_| {
        let target = if has_hubs { dice.skewed(nodes) } else { dice.below(nodes) };
        [(target + 1 + dice.below(nodes - 1)) % nodes, target]
    };
    let mut edges: Vec<_> = (0..count).map(edge).collect();
    if dice.below(2) == 0 {
        edges.sort_unstable();
    }
    let names = dice.pick(if twist == Twist::Foreign { &FOREIGN_ENDS } else { &ENDS });
    let end = |end: usize| (names[end], Vec::from_iter(edges.iter().map(|edge| id(edge[end]))));
    let mut columns = vec![end(0), end(1)];
    columns.extend((0..=dice.below(5)).map(|_| other_column(dice, count)));
    (1..columns.len()).for_each(|last| columns.swap(last, dice.below(last + 1)));
    if twist == Twist::RowIds {
        let name = dice.pick(&["id", "entry_id", "ref", "tunnus"]);
        let numbers = (0..count).map(|row| (2 * row + dice.below(2)).to_string());
        columns.insert(0, (name, numbers.collect()));
    }
    let ends = names.map(|name| columns.iter().position(|column| column.0 == name).unwrap());
    let hidden = Hidden {
        ends_lead: columns[..2].iter().all(|column| names.contains(&column.0)),
        header: columns.iter().map(|column| column.0.into()).collect(),
        rows: (0..count)
            .map(|row| columns.iter().map(|column| column.1[row].clone()).collect())
            .collect(),
        pairs: edges.iter().map(|edge| sorted(edge.map(id))).collect(),
    };
    if twist == Twist::Missing { hidden.with_missing_values(dice, ends) } else { hidden }
}

fn sorted(mut pair: [String; 2]) -> [String; 2] {
    pair.sort();
    pair
}

fn pairs(network: &Network) -> BTreeSet<[String; 2]> {
    let (ids, graph) = (Vec::from_iter(network.ids()), network.to_graph().unwrap());
    let pair = |ends: [u32; 2]| sorted(ends.map(|node| ids[node as usize].into()));
    graph.edges().map(|edge| pair([edge.source, edge.target])).collect()
}

/// A table in each container that can hold it. One that is long comes in only one.
fn containers(table: &Rows, has_header: bool, seed: u64) -> Vec<Vec<u8>> {
    let mut all: Vec<fn(&Rows) -> Vec<u8>> =
        vec![|own| text(own, ","), |own| text(own, "\t"), |own| text(own, ";"), workbook];
    if has_header {
        all.push(|own| format!("[{}]", records(own).join(",")).into());
        all.push(|own| records(own).join("\n").into());
        #[cfg(feature = "parquet")]
        all.push(parquet);
    }
    let first = seed as usize / TWISTS.len() % all.len();
    all.rotate_left(first);
    all.iter().take(if table.len() > 100 { 1 } else { all.len() }).map(|own| own(table)).collect()
}

/// Gives the shares that were refused, of the tables without a header and of those with one.
fn refusals(seeds: std::ops::Range<u64>, twists: &[Twist]) -> [f64; 2] {
    let (mut refused, mut wrong) = ([0.0; 2], Vec::new());
    for seed in seeds.clone() {
        let hidden = hide(&mut Dice::new(seed), twists[seed as usize % twists.len()]);
        let Hidden { header, rows, pairs: expected, ends_lead } = hidden;
        for has_header in [false, true] {
            let table = [Vec::from_iter(has_header.then(|| header.clone())), rows.clone()].concat();
            let mut results = Vec::from_iter(
                containers(&table, has_header, seed).into_iter().map(|own| parse("a", own)),
            );
            let graphs = BTreeSet::from_iter(results.iter().flatten().map(edges));
            if graphs.len() > 1 {
                wrong.push(format!("{seed}: the containers differ for {:?}", &table[..3]));
            }
            match results.swap_remove(results.iter().position(Result::is_err).unwrap_or(0)) {
                Ok(network) if pairs(&network) == expected => {}
                Ok(network) => wrong.push(format!(
                    "{seed}: {} of {:?}",
                    network.reading(),
                    &table[..table.len().min(30)]
                )),
                Err(Error::Parse { hint: Some(hint), .. })
                    if hint.to_string().starts_with("`header` = true or")
                        || !ends_lead
                            && ["try ", "`shape` = \"matrix", "if its rows are points"]
                                .iter()
                                .any(|start| hint.to_string().starts_with(start)) =>
                {
                    refused[usize::from(has_header)] += 1.0 / seeds.clone().count() as f64;
                }
                Err(error) => wrong.push(format!("{seed}: {error} of {:?}", &table[..3])),
            }
        }
    }
    println!("refused without a header, and with one: {refused:.3?}");
    assert!(wrong.is_empty(), "{} are wrong:\n{}", wrong.len(), wrong.join("\n"));
    refused
}

#[test]
fn a_table_gives_its_graph_or_a_refusal() {
    assert!(refusals(0..600, &TWISTS)[1] < 0.1);
}

#[test]
fn a_few_categories_between_the_ends_do_not_win_by_their_place() {
    assert_eq!(refusals(1986..1987, &[Twist::None])[0], 1.0);
}

#[test]
fn the_first_columns_of_a_short_table_do_not_win_over_two_that_share_one_value() {
    for seed in [4476, 5681, 7161, 11_716] {
        assert!(refusals(seed..seed + 1, &[Twist::Short])[0] > 0.0, "{seed}");
    }
}

#[test]
#[ignore = "slow"]
fn slow_many_more_tables_give_their_graph_or_a_refusal() {
    assert!(refusals(600..3000, &TWISTS)[1] < 0.1);
}
