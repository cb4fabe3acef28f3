//! Reads DOT. Subgraphs give their nodes, edges and defaults, and are then forgotten.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;
use std::sync::Arc;

use super::tokens::{Token, Tokens};
use crate::formats::Network;
use crate::formats::attributes::Kind;
use crate::formats::fault::{Fault, Parsed, check_depth, refuse};

/// Attributes by name, in the order they were given.
type Values = Vec<(String, Kind, Arc<str>)>;

#[derive(Clone, Default)]
struct Defaults {
    node: Rc<BTreeMap<String, (Kind, Arc<str>)>>,
    edge: Rc<BTreeMap<String, (Kind, Arc<str>)>>,
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    network: &'a mut Network,
    directed: bool,
    /// In a strict graph, the edge of each pair.
    unique: Option<HashMap<(u32, u32), usize>>,
    /// How many more edges and values may be made. `{…} -> {…}` and defaults multiply them.
    allowance: usize,
}

pub fn read(network: &mut Network, text: &str) -> Parsed {
    let allowance = 1_000_000 + 16 * text.len();
    let mut parser =
        Parser { tokens: Tokens::new(text), network, directed: false, unique: None, allowance };
    parser.graph().map_err(|fault| fault.at_byte(text, parser.tokens.start))
}

/// Resolves `\\`, and in a label also the line breaks.
fn unescape(text: &str, is_label: bool) -> String {
    let parts = text.split("\\\\").map(|part| {
        if is_label {
            part.replace("\\n", "\n").replace("\\l", "\n").replace("\\r", "\n")
        } else {
            part.to_owned()
        }
    });
    parts.collect::<Vec<_>>().join("\\")
}

impl Parser<'_> {
    fn graph(&mut self) -> Parsed {
        self.tokens.advance()?;
        self.unique = self.tokens.eat_keyword("strict")?.then(HashMap::new);
        self.directed = self.tokens.eat_keyword("digraph")?;
        if !self.directed && !self.tokens.eat_keyword("graph")? {
            refuse!("expected graph or digraph");
        }
        self.block(Defaults::default(), 0)?;
        self.tokens.eat(';')?;
        if self.tokens.next != Token::End {
            self.network.warn("only its first graph was read");
        }
        Ok(())
    }

    fn spend(&mut self, amount: usize) -> Parsed {
        let past = || {
            Fault::new(
                "its subgraphs and defaults expand past the limit of 16 edges and values for each byte",
            )
        };
        self.allowance = self.allowance.checked_sub(amount).ok_or_else(past)?;
        Ok(())
    }

    fn id(&mut self) -> Parsed<String> {
        match &self.tokens.next {
            Token::Bare(text) | Token::Quoted(text) => {
                let id = unescape(text, false);
                self.tokens.advance().map(|_| id)
            }
            Token::End => refuse!("the file ends before the graph does"),
            Token::Arrow => refuse!("expected a name, but found an edge"),
            Token::Mark(mark) => refuse!("expected a name, but found {mark}"),
        }
    }

    /// Reads an optional name and `{ … }`, and returns the nodes within.
    fn block(&mut self, mut defaults: Defaults, depth: usize) -> Parsed<Vec<u32>> {
        check_depth(depth)?;
        if !self.tokens.eat('{')? {
            self.id()?;
            if !self.tokens.eat('{')? {
                refuse!("expected {{");
            }
        }
        let mut members = Vec::new();
        while !self.tokens.eat('}')? {
            self.statement(&mut defaults, depth, &mut members)?;
            while self.tokens.eat(';')? || self.tokens.eat(',')? {}
        }
        let mut seen = HashSet::new();
        members.retain(|&node| seen.insert(node));
        Ok(members)
    }

    fn statement(
        &mut self,
        defaults: &mut Defaults,
        depth: usize,
        members: &mut Vec<u32>,
    ) -> Parsed {
        for (keyword, defaults) in [
            ("node", Some(&mut defaults.node)),
            ("edge", Some(&mut defaults.edge)),
            ("graph", None),
        ] {
            if self.tokens.eat_keyword(keyword)? {
                let values =
                    self.values()?.into_iter().map(|(name, kind, value)| (name, (kind, value)));
                let Some(defaults) = defaults else { return Ok(()) };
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
                values
                    .iter()
                    .try_for_each(|(name, kind, value)| self.set_node(node, name, *kind, value))
            })?;
        }
        for pair in groups.windows(2) {
            self.spend(
                pair[0]
                    .len()
                    .saturating_mul(pair[1].len())
                    .saturating_mul(1 + values.len() + defaults.edge.len()),
            )?;
            for (&source, &target) in
                pair[0].iter().flat_map(|source| pair[1].iter().map(move |target| (source, target)))
            {
                self.add_edge(source, target, defaults, &values)?;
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
            self.network.dropped.insert("subgraphs");
            return self.block(defaults.clone(), depth + 1);
        }
        let mut nodes = Vec::new();
        loop {
            let id = self.id()?;
            if self.tokens.eat('=')? {
                self.network.dropped.insert("attributes of the whole graph");
                return self.id().map(|_| nodes);
            }
            while self.tokens.eat(':')? {
                self.network.dropped.insert("ports");
                self.id()?;
            }
            let known = self.network.node_count();
            let node = self.network.ids.intern(&id)?;
            if node as usize == known {
                self.spend(defaults.node.len())?;
                defaults.node.iter().try_for_each(|(name, (kind, value))| {
                    self.set_node(node, name, *kind, value)
                })?;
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
                let (kind, value) = match self.tokens.eat('=')?.then(|| self.tokens.next.clone()) {
                    None => (Kind::Boolean, "true".to_owned()),
                    Some(Token::Quoted(text)) => self
                        .tokens
                        .advance()
                        .map(|_| (Kind::Text, unescape(&text, name == "label")))?,
                    Some(_) => self.id().map(|word| (Kind::of(&word), word))?,
                };
                values.push((name, kind, value.into()));
                while self.tokens.eat(';')? || self.tokens.eat(',')? {}
            }
        }
        Ok(values)
    }

    fn set_node(&mut self, node: u32, name: &str, kind: Kind, value: &Arc<str>) -> Parsed {
        match name {
            // Graphviz's default label, which stands for the node's name.
            "label" if &**value == "\\N" => Ok(()),
            "pos" => {
                if value.ends_with('!') {
                    self.network.set_node_value(node, "fixed", Kind::Boolean, "true")?;
                }
                let mut axes =
                    ["x", "y", "z"].into_iter().zip(value.trim_end_matches('!').split(','));
                axes.try_for_each(|(axis, x)| self.network.set_visual(node, axis, x))
            }
            _ => self.network.set_node_value(node, name, kind, value.clone()),
        }
    }

    fn add_edge(&mut self, source: u32, target: u32, defaults: &Defaults, own: &Values) -> Parsed {
        let pair =
            if self.directed { (source, target) } else { (source.min(target), source.max(target)) };
        let fresh = self.network.edges.len();
        let edge =
            self.unique.as_mut().map_or(fresh, |unique| *unique.entry(pair).or_insert(fresh));
        if edge == fresh {
            self.network.add_edge(source, target, self.directed)?;
        }
        let inherited = defaults.edge.iter().map(|(name, (kind, value))| (name, kind, value));
        for (name, &kind, value) in
            inherited.chain(own.iter().map(|(name, kind, value)| (name, kind, value)))
        {
            match name.as_str() {
                "dir" if &**value == "none" => self.network.directed[edge] = false,
                // The route of an edge belongs to the old positions.
                "pos" | "lp" => {}
                _ => self.network.set_edge_value(edge, name, kind, value.clone())?,
            }
        }
        Ok(())
    }
}
