//! Works out what each column of an edge table is for.

use super::Table;
use super::ends::{Evidence, Judge, Verdict};
use super::grid::is_cell;
use super::header::{Opening, SURE_WEIGHTS, WEIGHTS, names_edges, names_nodes, names_weight};
use super::heading::Heading;
use super::lists::{BRACKETS, missing_ids};
use super::names::{id_space, is_placeholder, plain_name};
use super::numbers::{Decimal, looks_numeric};
use super::profile::{Content, Profile, profiles};
use super::records::{Record, filled_in};
use super::typing::Typing;
use super::vocabulary::{Meaning, Name};
use crate::formats::fault::{Fault, Parsed, refuse, shown};
use crate::formats::missing::Missing;
use crate::formats::{ReadOptions, hints};
use crate::{Hint, Warning};

pub struct Columns {
    pub names: Vec<String>,
    pub ends: [usize; 2],
    /// The evidence for the ends, where it had to be weighed.
    pub score: f32,
    /// Whether that evidence is thin.
    pub are_guessed: bool,
    /// What parts the items at each end that holds lists.
    pub separators: [Option<String>; 2],
    pub missing: [Missing; 2],
    /// The end of which each row says all else, as a paper's row does beside its references.
    pub subject: Option<usize>,
    /// The two kinds of node, if sources and targets are to be kept apart.
    pub kinds: Option<[String; 2]>,
    pub weight: Option<usize>,
    pub decimal: Decimal,
    pub typings: Vec<Typing>,
    /// How to take the weights from a column that could hold them, if none does.
    pub unused_weight: Option<Hint>,
    /// Gephi's `Type`, which says Directed or Undirected.
    pub direction: Option<usize>,
    /// The ids of the rows that are nodes.
    pub id: Option<usize>,
    /// Signs that the ends hold something else than nodes.
    pub warnings: Vec<Warning>,
}

impl Columns {
    pub fn new(table: &Table<'_>, opening: &Opening, options: &ReadOptions) -> Parsed<Self> {
        let heading = Heading::new(table, opening);
        Self::under(&heading, table, options).map_err(|fault| fault.at(heading.line()))
    }

    /// Whether there are more than the ends and the weights.
    pub fn has_others(&self) -> bool {
        self.names.len() > 2 + usize::from(self.weight.is_some())
    }

    fn under(heading: &Heading<'_>, table: &Table<'_>, options: &ReadOptions) -> Parsed<Self> {
        let rows = &heading.sample;
        let chosen =
            |choice: &Option<String>| choice.as_deref().map(|own| heading.find(own)).transpose();
        let given = [chosen(&options.source)?, chosen(&options.target)?];
        let given_weight = if options.ignores_weights() { None } else { chosen(&options.weight)? };
        let evidence = evidence(heading, options);
        let labels = heading.labels();
        let judge = Judge { evidence: &evidence, labels: &labels, split: options.split.as_deref() };
        let verdict = find_ends(heading, &judge, given, given_weight)?;
        let ends = verdict.ends;
        if ends[0] == ends[1] {
            let name = shown(&heading.names[ends[0]]);
            refuse!("the source and the target are the same column, {name}");
        }

        let is_free = |column: &usize| !ends.contains(column);
        let weight = match options.weight {
            Some(_) => given_weight,
            None => usual_weight(heading, table, &evidence, ends, options.names_ends()),
        };
        let is_strength = |&column: &usize| {
            let profile = &evidence.profiles[column];
            matches!(profile.content, Content::Wholes | Content::Amounts)
                && profile.distinct() > 1
                && evidence.names[column].meaning() == Meaning::Strength
        };
        let strengths = (0..labels.len()).filter(is_free).filter(is_strength);
        let choices: Vec<_> =
            strengths.take(2).map(|column| vec![("weight", labels[column].to_string())]).collect();
        let is_unweighted = options.weight.is_none() && weight.is_none();
        let says_direction =
            |&column: &usize| filled_in(rows, column).all(|field| is_directed(field).is_some());
        let profiles = ends.map(|end| &evidence.profiles[end]);
        let separators = separators(profiles, options);
        let has_one_list = separators.iter().flatten().count() == 1;
        let is_subject = |&end: &usize| {
            let is_id = plain_name(&heading.names[ends[end]]) == "id"
                || evidence.names[ends[1 - end]].is_parent();
            (has_one_list || is_id)
                && separators[end].is_none()
                && profiles[end].is_unique()
                && rows.len() > 1
        };
        // A mark needs two other values to stand out from.
        let peers =
            |end: usize| if profiles[end].distinct() < 2 { &ends[..] } else { &ends[end..=end] };
        let is_attribute = |own: usize| is_free(&own) && Some(own) != weight;
        let typing = |own| Typing::new(table, if is_attribute(own) { rows } else { &[] }, own);
        let kinds = kinds(heading, ends, options.two_mode || table.is_two_mode);
        Ok(Self {
            names: heading.names.clone(),
            ends,
            score: verdict.score,
            are_guessed: verdict.is_doubtful,
            subject: (0..2).find(is_subject),
            missing: [0, 1].map(|end| missing_ids(rows, peers(end), separators[end].as_deref())),
            typings: (0..labels.len()).map(typing).collect(),
            decimal: table.decimal,
            separators,
            weight: weight.filter(is_free),
            unused_weight: (is_unweighted && !choices.is_empty()).then_some(Hint::choose(choices)),
            direction: heading.called(&["type"]).filter(says_direction),
            id: evidence.named.and(heading.called(&["id", "nodeid"])).filter(is_free),
            warnings: doubts(heading, &judge, &verdict, kinds.is_some()),
            kinds,
        })
    }
}

fn evidence(heading: &Heading<'_>, options: &ReadOptions) -> Evidence {
    let (rows, width) = (&heading.sample, heading.names.len());
    let names: Vec<_> = (0..width).map(|column| Name::new(heading.field(column))).collect();
    let named = heading.row.as_ref().and_then(names_edges);
    let mut free = (0..width)
        .filter(|&column| !heading.numbers_rows(column) && !names[column].is_of_the_row());
    Evidence {
        profiles: profiles(rows, width, options.split.as_deref()),
        rows: rows.len(),
        named,
        are_named_surely: named.map(|ends| ends.map(|end| plain_name(heading.field(end))))
            == Some(["source".into(), "target".into()]),
        usual: free.next().zip(free.next()).map_or([0, 1], Into::into),
        names,
    }
}

fn find_ends(
    heading: &Heading<'_>,
    judge: &Judge<'_>,
    given: [Option<usize>; 2],
    weight: Option<usize>,
) -> Parsed<Verdict> {
    let Evidence { profiles, named, .. } = judge.evidence;
    // One end that is given goes with the other that is named.
    if let [Some(source), Some(target)] = [0, 1].map(|end| given[end].or(named.map(|own| own[end])))
        && (given.iter().all(Option::is_some) || given != [None; 2] && source != target)
    {
        return Ok(Verdict { ends: [source, target], ..Verdict::default() });
    }
    let known = given[0].or(given[1]);
    let weight = weight.or(heading.called(SURE_WEIGHTS));
    let may_be_end = |&column: &usize| {
        let is_due = known == Some(column) || named.is_some_and(|ends| ends.contains(&column));
        let is_empty = profiles[column].content == Content::Empty;
        is_due || !heading.numbers_rows(column) && Some(column) != weight && !is_empty
    };
    let columns: Vec<_> = (0..profiles.len()).filter(may_be_end).collect();
    let lacks_an_end = columns.len() < 2 && judge.evidence.rows > 0 && known.is_none();
    if lacks_an_end && heading.row.as_ref().is_some_and(names_weight) {
        refuse!(hint: hints::NAME_ENDS, "the columns of sources and targets are not both there");
    }
    let verdict = judge.choose(&columns, known);
    let is_id_and_name =
        |own: &Verdict| own.ends.map(|end| plain_name(&heading.names[end])) == ["id", "name"];
    // `id,label,x,y`
    let describes_nodes = known.is_none()
        && heading.row.as_ref().and_then(names_nodes).is_some()
        && (heading.called(&["x", "label", "size"]).is_some()
            || verdict.as_ref().is_ok_and(is_id_and_name));
    let has_no_lists = profiles.iter().all(|profile| profile.separator.is_none());
    if describes_nodes && verdict.as_ref().map_or(has_no_lists, |verdict| !verdict.is_supported) {
        return Err(Fault::new("this looks like a node table").with_hint(Hint::new(
            "it goes after {nodes}, or if it holds edges, {source} and {target} name their columns",
        )));
    }
    let mut verdict = verdict?;
    if given[0] == Some(verdict.ends[1]) || given[1] == Some(verdict.ends[0]) {
        verdict.ends.reverse();
    }
    Ok(verdict)
}

/// The column that is called so, or where the columns have no names, that after the ends.
fn usual_weight(
    heading: &Heading<'_>,
    table: &Table<'_>,
    evidence: &Evidence,
    ends: [usize; 2],
    are_given: bool,
) -> Option<usize> {
    let follows_row_numbers = heading.numbers_rows(0) || evidence.profiles[0].is_serial();
    let next = match ends {
        [0, 1] | [1, 0] => Some(2),
        [1, 2] if follows_row_numbers && !are_given => Some(3),
        _ => None,
    };
    let is_unnamed = |&column: &usize| {
        table.has_commented_header || heading.row.is_none() || is_placeholder(heading.field(column))
    };
    let rows = &heading.sample;
    let next = next.filter(|&next| next < heading.names.len() && may_hold_weights(rows, next));
    heading.called(&WEIGHTS).filter(|column| !ends.contains(column)).or(next.filter(is_unnamed))
}

/// Whether a column is empty so far, or has some fields like `2.5`, `1.234,5` or `{'weight': 2}`.
fn may_hold_weights(rows: &[Record<'_>], column: usize) -> bool {
    let is_grouped =
        |field: &str| field.contains([',', '.']) && looks_numeric(&field.replace(['.', ','], ""));
    let is_weight = |field| is_cell(field) || field.starts_with('{') || is_grouped(field);
    let first_rows = &rows[..rows.len().min(super::SAMPLE)];
    let fields = filled_in(first_rows, column);
    20 * fields.clone().filter(|field| is_weight(field)).count() >= fields.count()
}

/// Lists in brackets need no option, unless all are as long, as the points of a grid are.
fn separators(ends: [&Profile; 2], options: &ReadOptions) -> [Option<String>; 2] {
    let lengths = || ends.iter().flat_map(|end| &end.lengths);
    let are_points =
        ends.iter().all(|end| end.separator.is_some()) && lengths().min() == lengths().max();
    let [source, target] = ends;
    [(source, target), (target, source)].map(|(end, other)| {
        let is_beside_lists = other.separator.is_some() && !other.has_compound_names();
        match (end.separator.as_deref(), &options.split) {
            (Some(BRACKETS), None) if are_points => None,
            (Some(own), None) if end.lists_values_of(other) => Some(own.to_owned()),
            (Some(BRACKETS), _) => Some(BRACKETS.to_owned()),
            // A column of ids or of names is left whole beside one of lists.
            (None, Some(_)) if other.separator == options.split && end.is_unique() => None,
            _ if is_beside_lists && end.has_compound_names() => None,
            (_, split) => split.clone(),
        }
    })
}

/// Neo4j declares two kinds by the spaces of their ids, as in `:START_ID(Person)`.
fn kinds(heading: &Heading<'_>, ends: [usize; 2], is_two_mode: bool) -> Option<[String; 2]> {
    let fields = ends.map(|end| heading.field(end));
    let kinds = match fields.map(id_space) {
        [Some(source), Some(target)] if source != target => [source, target],
        _ if !is_two_mode => return None,
        _ if fields.iter().any(|field| field.is_empty() || is_placeholder(field)) => ["", ""],
        _ => fields,
    };
    Some(kinds.map(str::to_owned))
}

fn doubts(
    heading: &Heading<'_>,
    judge: &Judge<'_>,
    verdict: &Verdict,
    is_two_mode: bool,
) -> Vec<Warning> {
    let Evidence { profiles, names, rows, .. } = judge.evidence;
    let [source, target] = verdict.ends.map(|end| &profiles[end]);
    let mut warnings = Vec::new();
    for end in verdict.ends {
        let name = shown(&heading.names[end]);
        // Where both ends are such numbers, they are more likely ids.
        let is_timed = profiles[end].content == Content::Times
            || profiles[end].is_timed() && source.is_timed() != target.is_timed() && *rows >= 8;
        if is_timed {
            let cause = format!("the nodes from {name} look like dates or times");
            warnings.push(Warning::new(cause, (profiles.len() > 2).then_some(hints::NAME_ENDS)));
        }
    }
    if let Some((end, separator)) = judge.missing_split(verdict.ends) {
        let name = shown(&heading.names[end]);
        let cause = format!("{name} seems to hold lists, and each was read as one node");
        warnings.push(Warning::new(cause, Hint::choose([vec![("split", separator.into())]])));
    }
    // Among users and films that are both numbered from 1, some user has a film's number.
    let [one, other] = verdict.ends.map(|end| &names[end]);
    let are_unlike = one.is_given() && other.is_given() && one.pairing(other, names).is_none();
    let are_merged = source.is_whole() && target.is_whole() && source.shared(target) > 0;
    let are_things = [one, other].iter().all(|name| name.meaning() == Meaning::Thing);
    let ranges_differ = source.within(target).0.min(target.within(source).0) < 0.9;
    let has_signs = source.loops(target).0 > 0 || are_things && ranges_differ;
    let may_be_two_kinds = are_unlike && !verdict.is_paired && has_signs && *rows >= 8;
    if may_be_two_kinds && are_merged && !is_two_mode {
        let [source, target] = verdict.ends.map(|end| shown(&heading.names[end]));
        let cause = format!(
            "a number in both {source} and {target} was read as one node, which is wrong if they are different kinds of thing"
        );
        warnings.push(Warning::new(cause, Hint::new("try {two_mode=true}")));
    }
    warnings
}

pub fn is_directed(field: &str) -> Option<bool> {
    let words = [("directed", true), ("undirected", false), ("mutual", false)];
    words
        .into_iter()
        .find_map(|(word, directed)| field.eq_ignore_ascii_case(word).then_some(directed))
}
