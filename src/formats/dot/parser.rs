//! Reads DOT. Subgraphs give their nodes, edges and defaults, and are not kept.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;
use std::sync::Arc;

use super::spelling::{plain, quoted};
use super::tokens::{Token, Tokens};
use super::writer::{GRAPH_ATTRIBUTES, ZOOM};
use crate::formats::fault::{Parsed, check_depth, refuse};
use crate::formats::network::{Attributes, Kind, Network, parse_boolean};

/// Attributes by name, in the order they were given.
type Values = Vec<(String, Rc<Token>)>;

/// Stands for the value of an attribute that is given by its name alone.
const FLAG: Token = Token::Mark(',');

#[derive(Clone, Default)]
struct Defaults {
    node: Rc<BTreeMap<String, Rc<Token>>>,
    edge: Rc<BTreeMap<String, Rc<Token>>>,
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    network: &'a mut Network,
    directed: bool,
    is_strict: bool,
    /// By how much its writer enlarged the positions.
    zoom: f32,
    /// The edge of each pair and key. In a strict graph a pair has one edge, whatever its key.
    unique: HashMap<(u32, u32, String), usize>,
    /// The nodes so far of each named subgraph, which may be opened again.
    subgraphs: HashMap<String, Vec<u32>>,
    /// How many more edges and values may be made. `{…} -> {…}` and defaults multiply them.
    allowance: usize,
}

pub fn read(network: &mut Network, text: &str) -> Parsed {
    network.origin_mut().is_ours = text.lines().nth(1) == Some(GRAPH_ATTRIBUTES);
    let mut parser = Parser {
        tokens: Tokens::new(text),
        network,
        directed: false,
        is_strict: false,
        zoom: 1.0,
        unique: HashMap::new(),
        subgraphs: HashMap::new(),
        allowance: text.len().saturating_mul(16).saturating_add(1_000_000),
    };
    parser.graph().map_err(|fault| fault.at_byte(text, parser.tokens.start))?;
    let unread = [(parser.tokens.has_comments, "comments"), (parser.is_strict, "strictness")];
    unread.into_iter().filter(|own| own.0).for_each(|(_, what)| network.note_unread(what));
    Ok(())
}

/// A value's kind and plain text. Its spelling goes into `spellings` if the text does not give it.
fn resolve(
    value: &Token,
    name: &str,
    id: Option<&str>,
    spellings: &mut Attributes,
    row: usize,
) -> Parsed<(Kind, String)> {
    let spelling = match value {
        Token::Quoted(spelling) => spelling,
        Token::Bare(word) => return Ok((Kind::of(word), word.clone())),
        _ => return Ok((Kind::Boolean, "true".into())),
    };
    let text = plain(spelling, name, id);
    if quoted(&text) != *spelling {
        let column = spellings.column(name)?;
        spellings.set(row, column, Kind::Text, spelling)?;
    }
    Ok((Kind::Text, text))
}

impl Parser<'_> {
    fn graph(&mut self) -> Parsed {
        self.tokens.advance()?;
        self.is_strict = self.tokens.eat_keyword("strict")?;
        self.directed = self.tokens.eat_keyword("digraph")?;
        if !self.directed && !self.tokens.eat_keyword("graph")? {
            refuse!("expected graph or digraph");
        }
        self.block(Defaults::default(), 0)?;
        self.tokens.eat(';')?;
        if self.tokens.next != Token::End {
            self.network.warn("only its first graph was read");
            self.network.note_unread("other graphs");
        }
        Ok(())
    }

    fn spend(&mut self, amount: usize) -> Parsed {
        if amount > self.allowance {
            refuse!(
                "its subgraphs and defaults expand past the limit of 16 edges and values for each byte"
            );
        }
        self.allowance -= amount;
        Ok(())
    }

    fn id(&mut self) -> Parsed<String> {
        let id = match &self.tokens.next {
            Token::Bare(word) => word.clone(),
            Token::Quoted(spelling) => plain(spelling, "", None),
            Token::End => refuse!("the file ends before the graph does"),
            Token::Arrow => refuse!("expected a name, but found an edge"),
            Token::Mark(mark) => refuse!("expected a name, but found {mark}"),
        };
        self.tokens.advance().map(|()| id)
    }

    /// Reads an optional name and `{ … }`, and returns the nodes within.
    fn block(&mut self, mut defaults: Defaults, depth: usize) -> Parsed<Vec<u32>> {
        check_depth(depth)?;
        let name = (self.tokens.next != Token::Mark('{')).then(|| self.id()).transpose()?;
        if !self.tokens.eat('{')? {
            refuse!("expected {{");
        }
        if name.is_some() && depth == 0 {
            self.network.note_unread("name");
        }
        let name = name.filter(|_| depth > 0);
        let mut members =
            name.as_ref().and_then(|name| self.subgraphs.remove(name)).unwrap_or_default();
        self.spend(members.len())?;
        while !self.tokens.eat('}')? {
            self.statement(&mut defaults, depth, &mut members)?;
            while self.tokens.eat(';')? || self.tokens.eat(',')? {}
        }
        let mut seen = HashSet::new();
        members.retain(|&node| seen.insert(node));
        self.subgraphs.extend(name.map(|name| (name, members.clone())));
        Ok(members)
    }

    fn statement(
        &mut self,
        defaults: &mut Defaults,
        depth: usize,
        members: &mut Vec<u32>,
    ) -> Parsed {
        if self.tokens.eat_keyword("graph")? {
            for (name, value) in self.values()? {
                match (name.as_str(), &*value) {
                    ("notranslate", _) => {}
                    (ZOOM, Token::Bare(zoom)) => {
                        self.zoom = zoom.parse().ok().filter(|&zoom| zoom >= 1.0).unwrap_or(1.0)
                    }
                    _ => self.network.note_dropped("attributes of the whole graph"),
                }
            }
            return Ok(());
        }
        for (keyword, defaults) in [("node", &mut defaults.node), ("edge", &mut defaults.edge)] {
            if self.tokens.eat_keyword(keyword)? {
                let values = self.values()?;
                self.spend(defaults.len())?;
                Rc::make_mut(defaults).extend(values);
                return Ok(());
            }
        }
        let mut groups = vec![self.group(defaults, depth)?];
        while self.tokens.next == Token::Arrow {
            self.tokens.advance()?;
            groups.push(self.group(defaults, depth)?);
        }
        let values = self.values()?;
        if let [nodes] = &groups[..] {
            self.spend(nodes.len() * values.len())?;
            nodes.iter().try_for_each(|&node| {
                values.iter().try_for_each(|(name, value)| self.set_node(node, name, value))
            })?;
        }
        for [sources, targets] in groups.array_windows() {
            let edges = sources.len().saturating_mul(targets.len());
            self.spend(edges.saturating_mul(1 + values.len() + defaults.edge.len()))?;
            for &source in sources {
                for &target in targets {
                    self.add_edge(source, target, defaults, &values)?;
                }
            }
        }
        if depth > 0 {
            members.extend(groups.concat());
        }
        Ok(())
    }

    /// One end of an edge: a subgraph, or nodes between commas. `name = value` gives none.
    fn group(&mut self, defaults: &Defaults, depth: usize) -> Parsed<Vec<u32>> {
        if self.tokens.eat_keyword("subgraph")? || self.tokens.next == Token::Mark('{') {
            self.network.note_dropped("subgraphs");
            return self.block(defaults.clone(), depth + 1);
        }
        let mut nodes = Vec::new();
        loop {
            let id = self.id()?;
            if self.tokens.eat('=')? {
                self.network.note_dropped("attributes of the whole graph");
                return self.id().map(|_| nodes);
            }
            while self.tokens.eat(':')? {
                self.network.note_dropped("ports");
                self.id()?;
            }
            let known = self.network.node_count();
            let (ids, is_ours) = (&mut self.network.ids, self.network.origin.is_ours);
            let node = if is_ours { ids.declare(&id) } else { ids.intern(&id) }?;
            if node as usize == known {
                self.spend(defaults.node.len())?;
                for (name, value) in defaults.node.iter() {
                    self.set_node(node, name, value)?;
                }
            }
            nodes.push(node);
            if !self.tokens.eat(',')? {
                return Ok(nodes);
            }
        }
    }

    fn values(&mut self) -> Parsed<Values> {
        let mut values = Values::new();
        while self.tokens.eat('[')? {
            while !self.tokens.eat(']')? {
                let name = self.id()?;
                let value = if self.tokens.eat('=')? { self.tokens.next.clone() } else { FLAG };
                if value != FLAG {
                    self.id()?;
                }
                values.push((name, value.into()));
                while self.tokens.eat(';')? || self.tokens.eat(',')? {}
            }
        }
        Ok(values)
    }

    fn set_node(&mut self, node: u32, name: &str, value: &Token) -> Parsed {
        // Graphviz's default label, which stands for the node's name.
        if name == "label" && matches!(value, Token::Quoted(text) if text == r#""\N""#) {
            return Ok(());
        }
        let network = &mut *self.network;
        let id = Some(network.ids.get(node as usize));
        let spellings = &mut Arc::make_mut(&mut network.origin).node_spellings;
        let (kind, value) = resolve(value, name, id, spellings, node as usize)?;
        let is_pinned = name == "pos" && value.ends_with('!')
            || name == "pin" && parse_boolean(&value) == Some(true);
        if is_pinned {
            network.set_node_value(node, "fixed", Kind::Boolean, "true")?;
        }
        if name != "pos" {
            return network.set_node_value(node, name, kind, value);
        }
        self.spend(value.len() / 16)?;
        for (axis, x) in ["x", "y", "z"].into_iter().zip(value.trim_end_matches('!').split(',')) {
            let enlarged = x.trim().parse::<f32>().ok().filter(|_| self.zoom != 1.0);
            let shrunk = enlarged.map(|x| (x / self.zoom).to_string());
            self.network.set_visual(node, axis, shrunk.as_deref().unwrap_or(x))?;
        }
        Ok(())
    }

    fn add_edge(&mut self, source: u32, target: u32, defaults: &Defaults, own: &Values) -> Parsed {
        let (a, b) =
            if self.directed { (source, target) } else { (source.min(target), source.max(target)) };
        let key = match own.iter().find(|(name, _)| name == "key").map(|(_, key)| &**key) {
            _ if self.is_strict => Some(String::new()),
            // In a file of ours `key` is an attribute like any other, and two edges may share one.
            _ if self.network.origin.is_ours => None,
            Some(Token::Bare(key)) => Some(key.clone()),
            Some(Token::Quoted(key)) => Some(plain(key, "", None)),
            _ => None,
        };
        self.spend(key.as_ref().map_or(0, String::len) / 16)?;
        let fresh = self.network.edges.len();
        let edge = key.map_or(fresh, |key| *self.unique.entry((a, b, key)).or_insert(fresh));
        if edge == fresh {
            self.network.add_edge(source, target, self.directed)?;
        }
        // Defaults go only to an edge that is new.
        let inherited = defaults.edge.iter().filter(|_| edge == fresh);
        // The route of an edge belongs to the old positions.
        let values = inherited.chain(own.iter().map(|(name, value)| (name, value)));
        for (name, value) in values.filter(|(name, _)| !["pos", "lp"].contains(&name.as_str())) {
            let spellings = &mut self.network.origin_mut().edge_spellings;
            let (kind, value) = resolve(value, name, None, spellings, edge)?;
            if name == "dir" && value == "none" {
                self.network.directed[edge] = false;
            } else {
                self.spend(value.len() / 16)?;
                self.network.set_edge_value(edge, name, kind, value)?;
            }
        }
        Ok(())
    }
}
