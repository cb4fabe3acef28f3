//! The nodes' ids as the input spelled them, and the way back from an id to its number.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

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
}

impl Ids {
    pub fn len(&self) -> usize {
        self.texts.len()
    }

    pub fn get(&self, node: usize) -> &str {
        self.texts.get(node)
    }

    #[inline]
    pub fn find(&self, id: &str) -> Option<u32> {
        if let Some(number) = small_number(id) {
            return self.small.get(number)?.checked_sub(1);
        }
        self.others.find(self.hasher.hash_one(id), |&node| self.get(node as usize) == id).copied()
    }

    /// The node of an id, which is added if it is new.
    pub fn intern(&mut self, id: &str) -> Parsed<u32> {
        if let Some(node) = self.find(id) {
            return Ok(node);
        }
        check_field(id)?;
        check_graph_size(self.len() + 1, 0)?;
        let node = self.len() as u32;
        self.texts.push(id);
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
