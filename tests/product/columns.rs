//! The ends are found in tables that are laid out as public data sets often are.

use forcemap::{Error, Mention};

use crate::common::*;
use crate::random_tables::*;

/// Makes a table from a header, and a word for what each column holds. `a` and `b` are the ends.
fn table(header: &str, kinds: &str, [nodes, count]: [usize; 2], seed: u64) -> Vec<u8> {
    let dice = &mut Dice::new(seed);
    let row = |row: usize| {
        // The rows are sorted by their sources, and by time.
        let a = row * nodes / count;
        let b = (a + 1 + dice.below(nodes - 1)) % nodes;
        let cell = |kind: &str| {
            let (kind, node) = match kind.split_once('.') {
                Some((end, kind)) => (kind, if end == "a" { a } else { b }),
                None => (kind, 0),
            };
            let list = |dice: &mut Dice, item: &dyn Fn(usize) -> String, by: &str| {
                Vec::from_iter((0..=dice.below(5)).map(|_| item(dice.skewed(nodes)))).join(by)
            };
            match kind {
                "number" => (node + 1).to_string(),
                "sparse" => (node * 7919 % 1_000_003).to_string(),
                "name" => word(node + 11),
                "other" => format!("{} {}", word(node), word(node + 5)),
                "code" => format!("C{}", 100_000 + 13 * node),
                "team" => word(node % 9).to_uppercase(),
                "place" => format!("40.{:05}", 7 * node),
                "row" => row.to_string(),
                "key" => format!("W{row}"),
                "hash" => format!("0x{:012x}", dice.below(1 << 47)),
                "day" => day(row / 40),
                "unix" => (1_300_000_000 + 50 * row).to_string(),
                "tick" => (20 * (row / 5)).to_string(),
                "year" => (1995 + dice.below(25)).to_string(),
                "small" => dice.skewed(7).to_string(),
                "count" => (1 + dice.skewed(4000)).to_string(),
                "money" => format!("{}.{:02}", dice.below(9000), dice.below(100)),
                "flag" => dice.pick(&["TRUE", "FALSE"]).into(),
                "tag" => dice.pick(&["cash", "card", "wire", "gift"]).into(),
                "title" => Vec::from_iter((0..9).map(|_| word(dice.below(900)))).join(" "),
                "people" => list(dice, &|node| format!("{}, A", word(node)), "; "),
                "topics" => list(dice, &|node| format!("{} theory", word(node)), "; "),
                "keys" => list(dice, &|node| format!("W{node}"), "|"),
                _ => panic!("{kind}"),
            }
        };
        kinds.split(' ').map(cell).collect()
    };
    let header = Vec::from_iter(header.split_terminator(',').map(String::from));
    let rows = (!header.is_empty()).then_some(header).into_iter().chain((0..count).map(row));
    text(&rows.collect(), ",")
}

const SIZES: [[usize; 2]; 3] = [[30, 150], [400, 3000], [30_000, 60_000]];

#[test]
fn the_ends_are_found() {
    let cases = [
        ("", "a.number b.number count", [0, 1]),
        ("", "a.number b.number small unix", [0, 1]),
        ("", "a.name b.other small unix", [0, 1]),
        ("", "a.name tag b.name", [0, 2]),
        ("", "day a.code b.code money", [1, 2]),
        ("buyer,film,stars,when", "a.number b.sparse small unix", [0, 1]),
        ("drug,illness,evidence", "a.name b.other tag", [0, 1]),
        ("id1,id2,name1,name2", "a.number b.number a.name b.name", [0, 1]),
        ("t,i,j,class i,class j", "tick a.number b.number a.team b.team", [1, 2]),
        (
            "date,home_side,away_side,home_goals,away_goals,cup,country,neutral",
            "day a.name b.name small small tag a.name flag",
            [1, 2],
        ),
        (
            "ride,began,ended,start_dock,start_lat,end_dock,end_lat,rider",
            "hash unix unix a.other a.place b.other b.place tag",
            [3, 5],
        ),
        (
            "year,delay,carrier,flight,origin,dest,miles",
            "year small tag count a.name b.name count",
            [4, 5],
        ),
        ("Nr,Betrag,Empfänger,Absender,Datum", "row money b.code a.code day", [3, 2]),
        ("日付,送信者,受信者,件名", "day a.name b.name title", [1, 2]),
        ("дата,от кого,кому,сумма", "day a.name b.name money", [1, 2]),
        ("FROM,TO,PERSON,FIRM", "day day a.name b.other", [2, 3]),
        ("post,text,likes,shares,screen,replied", "hash title count count a.name b.name", [4, 5]),
        ("source,target,type1,type2,tags", "a.number b.number a.team b.team topics", [0, 1]),
    ];
    let mut wrong = Vec::new();
    for (header, kinds, expected) in cases {
        for (seed, size) in (0..).zip(SIZES) {
            let ends = parse("a.csv", table(header, kinds, size, seed))
                .map(|network| network.reading().ends);
            if !ends.as_ref().is_ok_and(|ends| *ends == Some(expected)) {
                wrong.push(format!("{header} / {kinds} / {size:?}: {ends:?}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn a_doubt_is_refused_with_the_likeliest_choice_first() {
    let cases = [
        (
            "Writers,Title,Year,Journal,Page start,Page end,Cited,Keywords",
            "people title year tag count count small topics",
            "co_occurrence Writers",
        ),
        ("PT,AU,TI,DE,U1,U2,PY", "tag people title topics small small year", "co_occurrence AU"),
    ];
    for (header, kinds, expected) in cases {
        for (seed, size) in (0..).zip(&SIZES[..2]) {
            let read = parse("a.csv", table(header, kinds, [size[1], size[1]], seed));
            let Err(Error::Parse { hint: Some(hint), .. }) = read else {
                panic!("{header}: {:?}", read.map(|network| network.reading().to_string()));
            };
            let advice = hint.worded(" ", |name, mention| match mention {
                Mention::Text(value) => format!("{name} {value}"),
                _ => panic!("{hint}"),
            });
            assert_eq!(advice.split("  or  ").next().unwrap(), format!("try {expected}"));
        }
    }
}

#[test]
fn measurements_are_no_edges() {
    for (header, kinds) in
        [("", ["small"; 64].join(" ")), ("p,q,r,s,sort", "money money money money tag".into())]
    {
        let read = parse("a.csv", table(header, &kinds, SIZES[0], 1));
        assert_contains(&read.unwrap_err().to_string(), "link each to its nearest neighbours");
    }
}

#[test]
fn the_first_rows_alone_do_not_decide() {
    // For thousands of rows there is one source, as if that column were a category.
    let row = |row: usize| {
        let source = if row < 3000 { 0 } else { row / 10 % 500 };
        vec![word(row % 7).to_uppercase(), word(source), word(1 + row * 31 % 499), day(row / 90)]
    };
    let header = ["luokka", "lähde", "kohde", "aika"].map(String::from).to_vec();
    let rows: Rows = [header].into_iter().chain((0..30_000).map(row)).collect();
    let containers = [
        text(&rows, ","),
        workbook(&rows),
        #[cfg(feature = "parquet")]
        parquet(&rows),
    ];
    for content in containers {
        assert_eq!(parse("a", content).unwrap().reading().ends, Some([1, 2]));
    }
}
