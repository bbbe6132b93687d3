//! The words of one line of a certificate.

use std::borrow::Cow;
use std::fmt::Display;
use std::iter::Peekable;
use std::ops::RangeInclusive;
use std::str::FromStr;

use super::edge_copies::EdgeCopies;
use super::syntax::TOO_LARGE;
use crate::error::{Error, Result};
use crate::graph::{Constraints, Vertex};
use crate::io::NamedGraph;
use crate::io::text::lines::{Line, excerpt};
use crate::runtime::List;
use crate::verify::{Claim, Keyword};

/// Those that are still to be read.
pub(super) struct Fields<'a, Words: Iterator> {
    pub(super) line: Line<'a>,
    pub(super) words: Peekable<Words>,
    pub(super) named: &'a NamedGraph,
    /// Present if edges take the place of vertices.
    pub(super) copies: Option<&'a EdgeCopies>,
}

/// The numbers and the nodes of a line of a piece.
#[derive(Default)]
pub(super) struct Operands {
    pub(super) numbers: List<i64>,
    pub(super) nodes: List<u32>,
}

impl<'a, Words: Iterator<Item = Result<Cow<'a, str>>>> Fields<'a, Words> {
    pub(super) fn fault(&self, rule: &str) -> Error {
        self.line.fault(format_args!("{rule}, but the line is {}", excerpt(self.line.text)))
    }

    pub(super) fn has_more(&mut self) -> bool {
        self.words.peek().is_some()
    }

    pub(super) fn word(&mut self, what: &str) -> Result<Cow<'a, str>> {
        self.words.next().unwrap_or_else(|| Err(self.fault(&format!("a {what} is needed"))))
    }

    pub(super) fn number<T: FromStr + PartialOrd + Display>(
        &mut self,
        what: &str,
        range: RangeInclusive<T>,
    ) -> Result<T> {
        let word = self.word(what)?;
        word.parse().ok().filter(|number| range.contains(number)).ok_or_else(|| {
            let (word, least, most) = (excerpt(word.as_bytes()), range.start(), range.end());
            self.line.fault(format_args!("the {what} must be a whole number from {least} to {most}, not {word}"))
        })
    }

    pub(super) fn vertex(&mut self) -> Result<Vertex> {
        let name = self.word("vertex")?;
        let missing = || self.line.fault(format_args!("the graph has no vertex {}", excerpt(name.as_bytes())));
        self.named.vertex(&name).ok_or_else(missing)
    }

    /// A vertex, or an edge.
    pub(super) fn element(&mut self) -> Result<u32> {
        let first = self.vertex()?;
        let Some(copies) = self.copies else { return Ok(first) };
        let (ends, number) = ([first, self.vertex()?], self.number("copy of the edge", 1..=u32::MAX)?);
        copies.find(ends, number as usize).ok_or_else(|| self.fault("each edge must be in the graph"))
    }

    /// Adds the rest of the line to `elements`. There is one at least.
    pub(super) fn elements(&mut self, elements: &mut List<u32>) -> Result<()> {
        elements.push(self.element()?);
        while self.has_more() {
            elements.push(self.element()?);
        }
        Ok(())
    }

    /// An end of a link.
    fn end(&mut self) -> Result<u32> {
        match self.copies.map(|_| self.word("vertex or an edge")).transpose()?.as_deref() {
            None | Some("edge") => self.element(),
            Some("vertex") => Ok(self.named.graph().edge_count() + self.vertex()?),
            Some(_) => Err(self.fault("each end of a link must begin with \"vertex\" or \"edge\"")),
        }
    }

    /// Those of a line with this `keyword`, in a proof where a route has so many `values`.
    pub(super) fn operands(&mut self, keyword: Keyword, values: usize, operands: &mut Operands) -> Result<()> {
        let (Operands { numbers, nodes }, most) = (operands, TOO_LARGE - 1);
        numbers.clear();
        nodes.clear();
        match keyword {
            Keyword::AtMost => numbers.push(self.number("bound", -most..=most)?),
            Keyword::Prices => numbers.push(self.number("denominator", 1..=most)?),
            Keyword::Set => numbers.extend([self.number("divisor", 2..=most)?, self.number("price", 0..=most)?]),
            Keyword::Both | Keyword::Any => numbers.push(self.number("price", 0..=most)?),
            Keyword::List => numbers.push(self.number("length of the list", 0..=i64::from(i32::MAX))?),
            Keyword::Use => {
                (0..values).try_for_each(|_| self.number("value", -most..=most).map(|own| numbers.push(own)))?
            }
            _ => {}
        }
        match keyword {
            Keyword::Link => nodes.extend([self.end()?, self.end()?]),
            Keyword::Price | Keyword::Try => nodes.push(self.element()?),
            Keyword::Both | Keyword::Together => nodes.extend([self.element()?, self.element()?]),
            Keyword::On | Keyword::Set | Keyword::Any | Keyword::Use | Keyword::Symmetry => self.elements(nodes)?,
            _ => {}
        }
        match keyword {
            Keyword::Price => numbers.push(self.number("price", 0..=most)?),
            Keyword::Link if self.has_more() => numbers.push(self.number("length", 1..=i64::from(i32::MAX))?),
            Keyword::Symmetry if nodes.len() % 2 == 1 => return Err(self.fault("each element needs its image")),
            Keyword::Prices => {
                while self.has_more() {
                    numbers.push(self.number("multiplier", 0..=most)?);
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// The words after "problem". Chains have a cap only if `has_chains`.
    pub(super) fn problem(&mut self, has_chains: bool) -> Result<Claim> {
        let words = self.words.by_ref().take(8).collect::<Result<Vec<_>>>()?;
        let words: Vec<_> = words.iter().map(|word| &**word).collect();
        let parse = || {
            let (max_chain, words) = match &words[..] {
                [rest @ .., "max-chain", cap] if has_chains => (Some(cap.parse().ok()?), rest),
                all => (None, all),
            };
            let (max_length, words) = match words {
                [rest @ .., "max-length", cap] => (Some(cap.parse().ok()?), rest),
                all => (None, all),
            };
            let &[direction @ ("directed" | "undirected"), "disjoint", what] = words else { return None };
            let constraints = Constraints::new(max_length, what.parse().ok()?).with_max_chain(max_chain);
            Some(Claim { is_directed: direction == "directed", constraints, ..Claim::default() })
        };
        let chains = if has_chains { " [max-chain L]" } else { "" };
        parse().ok_or_else(|| {
            self.fault(&format!(
                "the problem must be \"directed|undirected disjoint vertices|edges [max-length L]{chains}\""
            ))
        })
    }
}
