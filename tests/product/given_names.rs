//! The table of regions, edited and handed back.

use crate::common::*;
use crate::planted::*;

fn folder() -> Folder {
    let edges = |seed| table(&planted(3300, 5, &[(1100, 97)], seed), |_, _| 1.0);
    let folder = Folder::with(&[("g.csv", &edges(1)), ("other.csv", &edges(1).replace('n', "m"))]);
    folder.run("map g.csv --iterations 1 --regions r.tsv");
    folder
}

/// The table's rows, with this name for the first community.
fn edited(folder: &Folder, name: &str) -> Vec<Vec<String>> {
    let text = folder.read("r.tsv");
    let cells =
        |line: &str| Vec::from_iter(line.split('\t').map(|cell| cell.trim_matches('"').into()));
    let mut rows = Vec::from_iter(text.lines().map(cells));
    rows[1][3] = name.into();
    rows
}

fn saved(rows: &[Vec<String>], delimiter: &str, end: &str) -> String {
    let line = |row: &Vec<String>| {
        Vec::from_iter(row.iter().map(|cell| format!("\"{cell}\""))).join(delimiter) + end
    };
    rows.iter().map(line).collect()
}

#[test]
fn the_users_name_is_in_every_output_as_text() {
    let folder = folder();
    folder.write("n.csv", saved(&edited(&folder, "'=Ants <& bees>"), ",", "\n"));
    folder.run("map g.csv --names n.csv --regions n.csv -o m.csv -o m.svg -o m.gexf");
    for table in ["n.csv", "m.csv"] {
        assert_contains(&folder.read(table), ",'=Ants <& bees>");
    }
    folder.run("layout g.csv --names n.csv --iterations 1 -o legend.svg");
    for file in ["m.svg", "m.gexf", "legend.svg"] {
        assert_contains(&folder.read(file), "=Ants &lt;&amp; bees&gt;");
    }
    assert_contains(&folder.expect(2, "map g.csv --names n.csv -o n.csv").1, "holds the names");
}

#[test]
fn a_spreadsheet_may_sort_trim_and_reformat_the_table() {
    let folder = folder();
    let mut rows = edited(&folder, "Café; Zoë");
    rows[1][0] = "Community".into();
    rows[1][4].insert(1, '.');
    rows[2][3].clear();
    rows[1..].reverse();
    let german = saved(&rows, ";", "\r\n");
    let least = Vec::from_iter(
        [0, rows.len() - 1].map(|row| [3, 1, 0].map(|column| rows[row][column].clone()).to_vec()),
    );
    let files = [
        format!("\u{feff}{german};;;\r\n").into_bytes(),
        german.chars().map(|letter| letter as u8).collect(),
        format!("\u{feff}{}", saved(&rows, "\t", "\r\n"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        saved(&least, ",", "\n").into_bytes(),
    ];
    for file in files {
        folder.write("n.csv", file);
        folder.run("map g.csv --iterations 1 --names n.csv --regions back.tsv");
        let (back, before) = (folder.read("back.tsv"), folder.read("r.tsv"));
        assert_contains(back.lines().nth(1).unwrap(), "\t\"Café; Zoë\"\t");
        assert!(back.lines().skip(2).eq(before.lines().skip(2)));
    }
}

#[test]
fn a_table_of_another_map_is_refused_with_the_cause() {
    let folder = folder();
    let refusal = folder.expect(1, "map other.csv --names r.tsv -o m.csv").1;
    assert_contains(
        &refusal,
        "r.tsv, line 2: the table is of another map: no region of this map has the members of its community 0",
    );
    assert!(!folder.path("m.csv").exists());
    for (table, cause) in [
        ("level,number,name,nodes\ncommunity,1,A,7", "its community 1 has 7 nodes"),
        ("level,number,name\ncommunity,9,A", "no community 9"),
        ("level,number,name\ndistrict,0,A", "no districts"),
        ("level,number,name\ncounty,0,A", "line 2: the level"),
        ("level,number,name\ncommunity,1.5,A", "line 2: number is \"1.5\""),
        (
            "level,number,name\ncommunity,0,A\ncommunity,0,B",
            "line 3: community 0 was already named on line 2",
        ),
        ("level,number,name\ncommunity,0,A\ncommunity,1,B,C", "line 3: the row has 4 fields"),
        ("id,label\n0,A", "the columns level, number and name"),
    ] {
        folder.write("n.csv", table);
        assert_contains(&folder.expect(1, "map g.csv --names n.csv").1, cause);
    }
}
