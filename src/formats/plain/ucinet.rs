//! UCINET's DL: keywords, perhaps labels, and after `data:` a matrix or a list.

use super::words::{each_line, index, words};
use crate::formats::fault::{Fault, Parsed, refuse, shown};
use crate::formats::network::{Kind, Network};
use crate::formats::table::grid::Grid;

#[derive(Clone, Copy, Default, PartialEq)]
enum Form {
    #[default]
    FullMatrix,
    UpperHalf,
    LowerHalf,
    EdgeList,
    NodeList,
}

#[derive(Default)]
struct Header<'a> {
    nodes: Option<usize>,
    form: Form,
    labels: Vec<&'a str>,
    has_embedded_labels: bool,
    lacks_diagonal: bool,
}

pub fn is_dl(head: &str) -> bool {
    let is_gap = |letter: char| letter.is_whitespace() || letter == ',';
    let Some(rest) = head.strip_prefix("dl").filter(|rest| rest.starts_with(is_gap)) else {
        return false;
    };
    let first = rest.split(|letter: char| !letter.is_alphanumeric()).find(|word| !word.is_empty());
    matches!(first, Some("n" | "nr" | "nc" | "nm" | "format"))
}

pub fn read(network: &mut Network, text: &str) -> Parsed {
    let start = text.as_bytes().windows(5).position(|word| word.eq_ignore_ascii_case(b"data:"));
    let start = start.ok_or_else(|| Fault::new("there is no data:").at(1))?;
    let (head, data) = (&text[..start], &text[start + "data:".len()..]);
    let header = Header::parse(head).map_err(|fault| fault.at(1))?;
    let nodes =
        header.nodes.ok_or_else(|| Fault::new("it needs the number of nodes, as in n=5").at(1))?;
    for label in &header.labels {
        network.ids.intern(label)?;
    }
    if header.labels.is_empty() && !header.has_embedded_labels {
        network.declare_nodes(nodes, text.len())?;
    } else if !header.labels.is_empty() {
        check_labels(network, nodes)?;
    }
    // Blank lines in place of the header keep the lines' numbers.
    let data = "\n".repeat(head.matches('\n').count()) + data;
    match header.form {
        Form::EdgeList | Form::NodeList => {
            each_line(&data, |line| header.add_line(network, &words(line, &[','])?))
        }
        _ => header.read_matrix(network, &data, nodes),
    }
}

fn check_labels(network: &Network, nodes: usize) -> Parsed {
    if network.node_count() != nodes {
        refuse!("it declares {nodes} nodes, and has {} different labels", network.node_count());
    }
    Ok(())
}

impl<'a> Header<'a> {
    fn parse(text: &'a str) -> Parsed<Self> {
        let mut words = words(text, &[',', '=', ':'])?.into_iter().skip(1).peekable();
        let (mut header, mut in_labels) = (Self::default(), false);
        while let Some(word) = words.next() {
            let mut value = || words.next().unwrap_or_default().to_ascii_lowercase();
            let wants_label = in_labels && Some(header.labels.len()) < header.nodes;
            match word.to_ascii_lowercase().as_str() {
                _ if wants_label => header.labels.push(word),
                "n" => header.nodes = value().parse().ok(),
                "nm" if value() == "1" => {}
                "format" => header.form = Form::named(&value())?,
                "diagonal" => header.lacks_diagonal = value() == "absent",
                "row" | "col" | "column" | "level" | "matrix" => {}
                "labels"
                    if words.next_if(|word| word.eq_ignore_ascii_case("embedded")).is_some() =>
                {
                    header.has_embedded_labels = true
                }
                "labels" if header.labels.is_empty() => in_labels = true,
                // The columns' labels repeat the rows', and a matrix's own name is of no use here.
                "labels" => {
                    while words.next_if(|word| !word.eq_ignore_ascii_case("format")).is_some() {}
                }
                "nr" | "nc" | "nm" => refuse!(
                    "DL with two modes or several matrices is not read; export one square matrix"
                ),
                _ => refuse!("the keyword {} is unknown", shown(word)),
            }
        }
        Ok(header)
    }

    fn add_line(&self, network: &mut Network, words: &[&str]) -> Parsed {
        let node = |network: &mut Network, word: &str| match self.has_embedded_labels {
            true => network.ids.intern(word),
            false => index(Some(word), network.node_count()).map(|node| node as u32),
        };
        let [first, others @ ..] = words else { return Ok(()) };
        let source = node(network, first)?;
        if self.form == Form::NodeList {
            let targets: Parsed<Vec<_>> = others.iter().map(|word| node(network, word)).collect();
            return targets?
                .into_iter()
                .try_for_each(|target| network.add_edge(source, target, true).map(drop));
        } else if others.is_empty() {
            return Ok(());
        } else if words.len() > 3 {
            refuse!("an edge has a source, a target and perhaps a weight, but this line has more");
        }
        let target = node(network, others[0])?;
        let edge = network.add_edge(source, target, true)?;
        let Some(weight) = others.get(1) else { return Ok(()) };
        network.set_edge_value(edge, "weight", Kind::Real, weight)
    }

    /// A row may go on over several lines.
    fn read_matrix(&self, network: &mut Network, data: &str, nodes: usize) -> Parsed {
        let mut all = Vec::new();
        each_line(data, |line| words(line, &[',']).map(|words| all.extend(words)))?;
        let mut words = all.into_iter();
        let mut next = || words.next().ok_or_else(|| Fault::new("the matrix ends too soon"));
        for _ in (0..nodes).take_while(|_| self.has_embedded_labels) {
            network.ids.intern(next()?)?;
        }
        check_labels(network, nodes)?;
        let mut grid = Grid::default();
        for row in 0..nodes {
            let source = if self.has_embedded_labels {
                let label = next()?;
                let Some(node) = network.ids.find(label) else {
                    refuse!("row {} is called {}, but no column is", row + 1, shown(label))
                };
                node
            } else {
                row as u32
            };
            let columns = match self.form {
                Form::UpperHalf => row..nodes,
                Form::LowerHalf => 0..row + 1,
                _ => 0..nodes,
            };
            for column in columns.filter(|&column| column != row || !self.lacks_diagonal) {
                let cell = grid.set(network, [source, column as u32], next()?);
                cell.map_err(|fault| fault.of(format_args!("row {}", row + 1)))?;
            }
        }
        if words.next().is_some() {
            refuse!("the matrix has more cells than its nodes allow");
        }
        grid.add_to(network, self.form != Form::FullMatrix)
    }
}

impl Form {
    fn named(name: &str) -> Parsed<Self> {
        Ok(match name {
            "fullmatrix" | "fm" => Self::FullMatrix,
            "upperhalf" | "uh" => Self::UpperHalf,
            "lowerhalf" | "lh" => Self::LowerHalf,
            "edgelist1" | "edgelist" | "el1" => Self::EdgeList,
            "nodelist1" | "nodelist" | "nl1" => Self::NodeList,
            _ => refuse!(
                "the DL format {} is not read; export fullmatrix, edgelist1 or nodelist1",
                shown(name)
            ),
        })
    }
}
