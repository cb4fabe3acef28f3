//! Pajek's `.net` files.

use std::collections::HashMap;

use super::words::{each_line, index, words};
use crate::formats::fault::{Fault, Parsed, refuse, shown};
use crate::formats::network::{Kind, Network};

/// The sections of a project file that hold no network.
const PASSED_OVER: [&str; 5] = ["*partition", "*vector", "*cluster", "*permutation", "*hierarchy"];

#[derive(Clone, Copy)]
enum Section {
    None,
    Vertices,
    Pairs,
    Lists,
    /// How many cells have been read.
    Matrix(usize),
    /// Partitions, vectors and further networks of a project file.
    Other,
}

struct Reader<'a> {
    network: &'a mut Network,
    section: Section,
    /// Whether the section's edges are directed.
    directed: bool,
    /// The size of the first mode of a two-mode network.
    first_mode: Option<usize>,
    has_vertices: bool,
    /// The name of this section's relation, and the names of all so far by their numbers.
    relation: Option<String>,
    relations: HashMap<String, String>,
    file_bytes: usize,
}

pub fn read(network: &mut Network, text: &str) -> Parsed {
    let mut reader = Reader {
        network,
        section: Section::None,
        directed: true,
        first_mode: None,
        has_vertices: false,
        relation: None,
        relations: HashMap::new(),
        file_bytes: text.len(),
    };
    each_line(text, |line| match (line.as_bytes()[0], reader.section) {
        (b'%' | b'#', _) => Ok(()),
        // A title, or whatever is passed over, need not be words.
        (first, Section::None | Section::Other) if first != b'*' => Ok(()),
        _ => reader.line(&words(line, &[])?),
    })?;
    reader.end_section().map_err(|fault| fault.at(text.lines().count()))?;
    if reader.has_vertices { Ok(()) } else { Err(Fault::new("there is no *Vertices line").at(1)) }
}

impl Reader<'_> {
    fn line(&mut self, words: &[&str]) -> Parsed {
        let Some(&first) = words.first() else { return Ok(()) };
        let nodes = self.network.node_count();
        let node = |word: Option<&&str>| {
            index(word.map(|word| word.trim_start_matches('-')), nodes).map(|node| node as u32)
        };
        match self.section {
            Section::Other if self.has_vertices || !first.eq_ignore_ascii_case("*network") => {
                Ok(())
            }
            _ if first.starts_with('*') => self.start_section(words),
            Section::None | Section::Other => Ok(()),
            Section::Vertices => self.vertex(node(Some(&first))?, &words[1..]),
            Section::Pairs => {
                // A relation's number may come first, as in "2: 5 7".
                let relation = first.strip_suffix(':');
                let words = &words[usize::from(relation.is_some())..];
                let edge = self.add_edge(node(words.first())?, node(words.get(1))?)?;
                if let Some(number) = relation {
                    let name = self.relations.get(number).map_or(number, String::as_str);
                    self.network.set_edge_value(edge, "relation", Kind::Text, name)?;
                }
                let weight = words.get(2).filter(|word| {
                    word.parse::<f64>().is_ok() || words.len() == 3 && !word.starts_with('[')
                });
                if let Some(weight) = weight {
                    self.network.set_edge_value(edge, "weight", Kind::Real, weight)?;
                }
                let rest = &words[if weight.is_some() { 3 } else { 2 }..];
                named_values(rest).try_for_each(|(name, value)| {
                    self.network.set_edge_value(edge, name, Kind::of(value), value)
                })
            }
            Section::Lists => words[1..].iter().try_for_each(|word| {
                self.add_edge(node(Some(&first))?, node(Some(word))?).map(drop)
            }),
            Section::Matrix(done) => {
                self.section = Section::Matrix(done + words.len());
                (done..).zip(words).try_for_each(|(cell, word)| self.cell(cell, word))
            }
        }
    }

    fn add_edge(&mut self, source: u32, target: u32) -> Parsed<usize> {
        let edge = self.network.add_edge(source, target, self.directed)?;
        if let Some(relation) = &self.relation {
            self.network.set_edge_value(edge, "relation", Kind::Text, relation)?;
        }
        Ok(edge)
    }

    fn end_section(&self) -> Parsed {
        let [rows, columns] = self.matrix_size();
        match self.section {
            Section::Matrix(done @ 1..) if done < rows.saturating_mul(columns) => {
                refuse!("the matrix ends after {done} cells, short of {rows} rows of {columns}")
            }
            _ => Ok(()),
        }
    }

    fn matrix_size(&self) -> [usize; 2] {
        let nodes = self.network.node_count();
        self.first_mode.map_or([nodes; 2], |first| [first, nodes - first])
    }

    fn start_section(&mut self, words: &[&str]) -> Parsed {
        self.end_section()?;
        let number = words.get(1).and_then(|word| word.strip_prefix(':'));
        self.relation = number.map(|number| words.get(2).unwrap_or(&number).to_string());
        self.relations.extend(number.map(str::to_owned).zip(self.relation.clone()));
        let name = words[0].to_ascii_lowercase();
        self.directed = !name.starts_with("*edges");
        self.section = match (name.as_str(), self.has_vertices) {
            ("*network", false) => Section::None,
            ("*vertices", false) => {
                let Some(count) = words.get(1).and_then(|word| word.parse().ok()) else {
                    refuse!("*Vertices needs their number")
                };
                self.network.declare_nodes(count, self.file_bytes)?;
                self.first_mode =
                    words.get(2).and_then(|word| word.parse().ok()).filter(|&first| first < count);
                self.has_vertices = true;
                Section::Vertices
            }
            ("*arcs" | "*edges", true) => Section::Pairs,
            ("*arcslist" | "*edgeslist", true) => Section::Lists,
            ("*matrix", true) => Section::Matrix(0),
            (name, true) if name == "*network" || PASSED_OVER.contains(&name) => {
                self.network.warn(format!("everything from {} on was passed over", words[0]));
                Section::Other
            }
            (name, false) if PASSED_OVER.contains(&name) => {
                self.network.warn("everything before *Network was passed over");
                Section::Other
            }
            _ => refuse!("the section {} is unknown, or out of its place", shown(words[0])),
        };
        Ok(())
    }

    fn vertex(&mut self, node: u32, words: &[&str]) -> Parsed {
        let Some((label, rest)) = words.split_first() else { return Ok(()) };
        self.network.set_visual(node, "label", label)?;
        let numbers = rest.iter().take(3).take_while(|word| word.parse::<f32>().is_ok()).count();
        for (axis, value) in ["x", "y", "z"].into_iter().zip(&rest[..numbers]) {
            self.network.set_visual(node, axis, value)?;
        }
        let (shape, pairs) = rest[numbers..].split_at((rest.len() - numbers) % 2);
        let shape = shape.iter().map(|&shape| ("shape", shape));
        shape.chain(named_values(pairs)).try_for_each(|(name, value)| {
            self.network.set_node_value(node, name, Kind::of(value), value)
        })
    }

    fn cell(&mut self, cell: usize, word: &str) -> Parsed {
        let [rows, width] = self.matrix_size();
        let offset = self.first_mode.unwrap_or(0);
        if cell >= rows.saturating_mul(width) {
            refuse!("the matrix has more cells than its vertices allow");
        }
        if word.parse() == Ok(0.0) {
            return Ok(());
        }
        let edge = self.add_edge((cell / width) as u32, (offset + cell % width) as u32)?;
        self.network.set_edge_value(edge, "weight", Kind::Real, word)
    }
}

/// Reads words such as `c Red l "a label"`, and spells the short names out.
fn named_values<'a>(words: &[&'a str]) -> impl Iterator<Item = (&'a str, &'a str)> {
    words.as_chunks().0.iter().map(|&[key, value]| match key {
        "l" => ("label", value),
        "c" | "ic" => ("color", value),
        _ => (key, value),
    })
}
