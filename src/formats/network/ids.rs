//! The nodes' ids as the input spelled them, and the way back from an id to its number.

use std::borrow::Cow;
use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};
use rayon::prelude::*;
use unicode_normalization::UnicodeNormalization;

use super::cells::Texts;
use crate::engine::check_graph_size;
use crate::formats::fault::{Parsed, check_field};

/// Plain numbers below this are looked up in a table, which is several times quicker than hashing.
const SMALL: usize = 1 << 24;

#[derive(Clone, Default)]
pub struct Ids {
    texts: Texts,
    /// One more than the node of each small number, or 0.
    small: Vec<u32>,
    others: HashTable<u32>,
    hasher: DefaultHashBuilder,
    /// The nodes whose ids are not in their [`normal_form`], by that form.
    respelled: HashMap<String, u32>,
}

impl Ids {
    pub fn len(&self) -> usize {
        self.texts.len()
    }

    #[inline]
    pub fn get(&self, node: usize) -> &str {
        self.texts.get(node)
    }

    /// The node with this id, in any spelling that has the same [`normal_form`].
    #[inline]
    pub fn find(&self, id: &str) -> Option<u32> {
        self.find_as_spelled(id).or_else(|| match normal_form(id) {
            Cow::Borrowed(_) if self.respelled.is_empty() => None,
            normal => self.find_as_spelled(&normal).or(self.respelled.get(&*normal).copied()),
        })
    }

    /// As [`find`](Self::find), in stages. The cache misses of each then overlap.
    pub fn find_all(&self, ids: &[&str]) -> Vec<Option<u32>> {
        // A number leads straight to its node, while the match of a hash is in doubt.
        let key = |id: &&str| small_number(id).ok_or_else(|| self.hasher.hash_one(id));
        let guess = |key: Result<usize, u64>| match key {
            Ok(number) => (self.small.get(number).and_then(|node| node.checked_sub(1)), false),
            Err(hash) => (self.others.find(hash, |_| true).copied(), true),
        };
        let guesses = Vec::from_iter(Vec::from_iter(ids.iter().map(key)).into_iter().map(guess));
        let spelling = |&(node, is_in_doubt): &(Option<u32>, bool)| {
            is_in_doubt.then(|| node.map(|node| self.get(node as usize)))
        };
        let spellings = Vec::from_iter(guesses.iter().map(spelling));
        let confirm = |at: usize| match spellings[at] {
            Some(spelling) if spelling != Some(ids[at]) => self.find(ids[at]),
            _ => guesses[at].0,
        };
        (0..ids.len()).map(confirm).collect()
    }

    /// Whether an id that leads to this node is the node's own spelling of it.
    pub fn is_spelled(&self, node: usize, id: &str) -> bool {
        small_number(id).is_some() || self.get(node) == id
    }

    #[inline]
    fn find_as_spelled(&self, id: &str) -> Option<u32> {
        if let Some(number) = small_number(id) {
            return self.small.get(number)?.checked_sub(1);
        }
        self.others.find(self.hasher.hash_one(id), |&node| self.get(node as usize) == id).copied()
    }

    /// The node of an id, which is added if it is new.
    pub fn intern(&mut self, id: &str) -> Parsed<u32> {
        self.find(id).map_or_else(|| self.add(id), Ok)
    }

    /// The same for a list of nodes, in which two spellings are two nodes. So a stored map opens whole.
    pub fn declare(&mut self, id: &str) -> Parsed<u32> {
        self.find_as_spelled(id).map_or_else(|| self.add(id), Ok)
    }

    /// The pairs of nodes whose ids differ only in case, with the earlier one first.
    pub fn twins(&self) -> Vec<[u32; 2]> {
        let has_capitals = |&node: &u32| self.get(node as usize).contains(char::is_uppercase);
        let small = |node: u32| {
            let id = self.get(node as usize).to_lowercase();
            (self.hasher.hash_one(&id), node, self.find_as_spelled(&id))
        };
        let mut all: Vec<_> =
            (0..self.len() as u32).into_par_iter().filter(has_capitals).map(small).collect();
        all.par_sort_unstable();
        let pairs = all.chunk_by(|a, b| a.0 == b.0).filter_map(|alike| {
            let (_, node, in_small_letters) = alike[0];
            let other = in_small_letters.or(alike.get(1).map(|own| own.1))?;
            (other != node).then_some([node.min(other), node.max(other)])
        });
        pairs.collect()
    }

    fn add(&mut self, id: &str) -> Parsed<u32> {
        check_field(id)?;
        check_graph_size(self.len() + 1, 0)?;
        let node = self.len() as u32;
        self.texts.push(id);
        if let Cow::Owned(normal) = normal_form(id) {
            self.respelled.entry(normal).or_insert(node);
        }
        if let Some(number) = small_number(id) {
            if self.small.len() <= number {
                // Fresh zeros take no memory until they are written.
                let mut larger = vec![0; (number + 1).next_power_of_two()];
                larger[..self.small.len()].copy_from_slice(&self.small);
                self.small = larger;
            }
            self.small[number] = node + 1;
        } else {
            let hash = |&node: &u32| self.hasher.hash_one(self.texts.get(node as usize));
            self.others.insert_unique(hash(&node), node, hash);
        }
        Ok(node)
    }
}

/// Unicode's composed form, and for a mail address small letters. It is borrowed if the id is in that form.
#[inline]
pub fn normal_form(id: &str) -> Cow<'_, str> {
    if id.contains('@') && id.contains(char::is_uppercase) && is_mail_address(id) {
        return id.to_lowercase().nfc().collect();
    }
    if id.is_ascii() || unicode_normalization::is_nfc(id) { id.into() } else { id.nfc().collect() }
}

/// `Ann@Example.org` is one, and `React@16.0` is not.
fn is_mail_address(id: &str) -> bool {
    let ending =
        id.rsplit_once('@').and_then(|(name, host)| Some((name, host.rsplit_once('.')?.1)));
    ending.is_some_and(|(name, ending)| {
        !name.is_empty() && ending.len() > 1 && ending.chars().all(char::is_alphabetic)
    }) && !id.contains([' ', '/'])
}

/// `007` is not `7`, so only the one plain spelling of a number counts.
#[inline]
fn small_number(id: &str) -> Option<usize> {
    let has_leading_zero = id.len() > 1 && id.starts_with('0');
    if !(1..=8).contains(&id.len()) || has_leading_zero {
        return None;
    }
    let digits = id.bytes().try_fold(0, |number, byte| {
        byte.is_ascii_digit().then(|| 10 * number + usize::from(byte - b'0'))
    });
    digits.filter(|&number| number < SMALL)
}
