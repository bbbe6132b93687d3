//! The lines of a want list. What a want refers to is clear only once all are read.

use std::borrow::Cow;

use super::settings::{Priorities, Settings, whole};
use super::skips::{Skip, Skips};
use crate::error::Result;
use crate::graph::{MAX_EDGES, NONE, Vertex};
use crate::io::draft::past_limits;
use crate::io::named::names::NameList;
use crate::io::text::flaw::Flaw;
use crate::io::text::lines::{Lines, excerpt};
use crate::io::text::source::as_text;
use crate::runtime::List;

pub(super) const BEGIN_NAMES: &str = "!BEGIN-OFFICIAL-NAMES";
const END_NAMES: &str = "!END-OFFICIAL-NAMES";

#[derive(Clone, Copy)]
pub(super) enum Entry {
    Semicolon,
    /// The rank that the next want gives itself.
    Rank(i64),
    /// A place among the [mentions](Lists::mentions).
    Want(u32),
}

/// An item or a dummy that has a list, and so is a vertex.
pub(super) struct Offer {
    pub(super) mention: u32,
    pub(super) user: Option<u32>,
    pub(super) is_dummy: bool,
    pub(super) line: u64,
    /// Where its entries end.
    pub(super) end: usize,
}

#[derive(Default)]
pub(super) struct Lists {
    pub(super) settings: Settings,
    /// All names of items and dummies. The official ones come first.
    pub(super) mentions: NameList,
    pub(super) official_count: Option<usize>,
    is_within_names: bool,
    has_lists: bool,
    /// The vertex of each of the first mentions, or `NONE`.
    vertices: List<Vertex>,
    pub(super) users: NameList,
    pub(super) offers: List<Offer>,
    pub(super) entries: List<Entry>,
    pub(super) skips: Skips,
    pub(super) is_recoded: bool,
}

impl Lists {
    pub(super) fn read(lines: &mut Lines<'_>) -> Result<Self> {
        let (mut lists, is_declared) = (Self::default(), lines.declared);
        while let Some(line) = lines.next()? {
            if matches!(line.text, [] | [b'#', ..]) && !line.text.starts_with(b"#!") {
                continue;
            }
            // What follows an official name is free text, in any encoding.
            let is_end = |byte: &u8| lists.is_within_names && (byte.is_ascii_whitespace() || *byte == b':');
            let text = as_text(line.text.split(is_end).next().unwrap_or_default());
            lists.is_recoded |= matches!(text, Cow::Owned(_));
            if lists.is_recoded && is_declared {
                return Err(line.fault("this is not valid UTF-8; see --encoding"));
            }
            lists.add_line(&text, line.number).map_err(|flaw| flaw.at(&line))?;
        }
        if lists.is_within_names {
            return Err(Flaw::truncated("the official names").at(&lines.at(lines.number())));
        } else if lists.settings.priorities == Priorities::Scaled {
            return Err(
                lines.fault("SCALED-PRIORITIES is not read, as TradeMaximizer has dropped it; name another scheme")
            );
        }
        Ok(lists)
    }

    pub(super) fn vertex(&self, mention: u32) -> Option<Vertex> {
        self.vertices.get(mention as usize).copied().filter(|&vertex| vertex != NONE)
    }

    pub(super) fn is_official(&self, mention: u32) -> bool {
        self.official_count.is_some_and(|count| (mention as usize) < count)
    }

    fn add_line(&mut self, text: &str, line: u64) -> Result<(), Flaw> {
        let has_begun = self.has_lists || self.official_count.is_some() || self.is_within_names;
        if self.mentions.len() + self.entries.len() + text.len() > MAX_EDGES as usize {
            return Err(past_limits());
        } else if let Some(options) = text.strip_prefix("#!") {
            if has_begun {
                return Err("options must stand above the official names and the lists".into());
            }
            options.split_whitespace().try_for_each(|option| self.settings.set(option).map(drop))?;
        } else if text.eq_ignore_ascii_case(BEGIN_NAMES) {
            if has_begun {
                return Err("the official names must stand in one block, above the lists".into());
            }
            self.is_within_names = true;
        } else if text.eq_ignore_ascii_case(END_NAMES) {
            if !std::mem::take(&mut self.is_within_names) {
                return Err(format!("no {BEGIN_NAMES} stands above this line").into());
            }
            self.official_count = Some(self.mentions.len());
        } else {
            let text = if self.settings.is_case_sensitive { text.into() } else { text.to_uppercase() };
            if !self.is_within_names {
                return self.add_list(&text, line);
            }
            self.mentions
                .intern(text.split_whitespace().next().ok_or("a line of the official names has no name")?.as_bytes());
        }
        Ok(())
    }

    /// The username, the item and the wants of a list.
    fn split<'t>(&self, text: &'t str) -> Result<(Option<&'t str>, &'t str, &'t str), Flaw> {
        let (user, rest) = match text.strip_prefix('(').map(|rest| rest.split_once(')')) {
            Some(Some((user, rest))) if !user.trim().is_empty() => (Some(user), rest.trim_start()),
            Some(_) => return Err("the username is empty, or its parenthesis is never closed".into()),
            None if self.settings.requires_usernames => {
                return Err("the list has no username, which REQUIRE-USERNAMES asks for".into());
            }
            None => (None, text),
        };
        if rest.contains(['(', ')']) {
            return Err("parentheses may only stand around the username, at the start of a list".into());
        } else if rest.contains('#') {
            return Err("a comment needs a line of its own".into());
        }
        let (item, wants) = match rest.split_once(':') {
            Some((_, wants)) if wants.contains(':') => return Err("the list has more than one colon".into()),
            Some((item, wants)) => (item.trim_end(), wants),
            None if self.settings.requires_colons => {
                return Err("the list has no colon, which REQUIRE-COLONS asks for".into());
            }
            None => rest.split_at(rest.find(is_break).unwrap_or(rest.len())),
        };
        if item.is_empty() || item.contains(is_break) {
            return Err(format!("a list must begin with just one item, not {}", excerpt(item.as_bytes())).into());
        }
        Ok((user, item, wants))
    }

    /// A dummy is private, so its name has its user in it.
    fn mention(&mut self, name: &str, user: Option<&str>) -> u32 {
        match user.filter(|_| name.starts_with('%')) {
            Some(user) => self.mentions.intern(format!("{name} ({user})").as_bytes()),
            None => self.mentions.intern(name.as_bytes()),
        }
    }

    fn add_list(&mut self, text: &str, line: u64) -> Result<(), Flaw> {
        self.has_lists = true;
        let (user, item, wants) = self.split(text)?;
        let (mention, is_dummy) = (self.mention(item, user), item.starts_with('%'));
        let skip = if is_dummy && (user.is_none() || !self.settings.allows_dummies) {
            Some(Skip::DummyList)
        } else if !is_dummy && self.official_count.is_some() && !self.is_official(mention) {
            Some(Skip::UnofficialList)
        } else {
            self.vertex(mention).map(|_| Skip::SecondList)
        };
        if let Some(kind) = skip {
            self.skips.add(kind, item.as_bytes(), line);
            return Ok(());
        }
        self.vertices.resize(self.mentions.len(), NONE);
        self.vertices[mention as usize] = self.offers.len() as Vertex;
        for (index, group) in wants.split(';').enumerate() {
            self.entries.extend((index > 0).then_some(Entry::Semicolon));
            group.split_whitespace().for_each(|want| self.add_want(want, user, line));
        }
        let user = user.map(|user| self.users.intern(user.as_bytes()));
        self.offers.push(Offer { mention, user, is_dummy, line, end: self.entries.len() });
        Ok(())
    }

    fn add_want(&mut self, want: &str, user: Option<&str>, line: u64) {
        let is_explicit = self.settings.priorities == Priorities::Explicit;
        let name = match want.split_once('=').map(|(name, rank)| (name, whole(rank))) {
            None => want,
            Some((name, Some(rank @ 1..))) if is_explicit && !name.is_empty() => {
                self.entries.push(Entry::Rank(rank));
                name
            }
            Some(_) => return self.skips.add(Skip::BadPriority, want.as_bytes(), line),
        };
        let mention = self.mention(name, user);
        self.entries.push(Entry::Want(mention));
    }
}

fn is_break(letter: char) -> bool {
    letter.is_whitespace() || letter == ';'
}
