//! Columns' names, brought to one spelling.

/// Words that name what a column holds, and are hardly ever a node's id.
const GENERIC: &str = "source target weight actor alter author character cited citing coauthor ego \
    employee entity followed followee follower friend gene id item manager movie name neighbor \
    neighbour node object page paper person product protein subject user vertex";

/// Neo4j's types, which follow a name after a colon.
const TYPES: [&str; 9] =
    ["int", "long", "float", "double", "short", "byte", "boolean", "string", "date"];

/// A name less what Neo4j adds to it: `weight:int` is `weight`, and `key:ID(Person)` is `ID`.
pub fn bare_name(field: &str) -> &str {
    let Some((name, mark)) = field.split_once(':') else { return field };
    match mark.split(['(', '{']).next().unwrap_or_default() {
        role @ ("ID" | "START_ID" | "END_ID") => role,
        kind if TYPES.iter().any(|known| kind.eq_ignore_ascii_case(known)) => name,
        _ => field,
    }
}

/// `Person` in Neo4j's `:START_ID(Person)`.
pub fn id_space(field: &str) -> Option<&str> {
    let (_, rest) = field.split_once(':')?.1.split_once("ID(")?;
    rest.split_once(')').map(|(space, _)| space)
}

/// A column's name without case, spaces and punctuation.
pub fn plain_name(field: &str) -> String {
    let letters = bare_name(field).chars().take(64).filter(|letter| letter.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

/// The names that pandas, R, polars and Spark give a column that had none.
pub fn is_placeholder(name: &str) -> bool {
    let name = plain_name(name);
    let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let digits = name.len() - stem.len();
    (1..=2).contains(&digits) && ["", "v", "x", "c", "f", "column"].contains(&stem)
}

pub fn is_generic(name: &str) -> bool {
    GENERIC.split(' ').any(|word| matches!(name.strip_prefix(word), Some("" | "id")))
}
