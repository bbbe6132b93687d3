//! The JSON of kep_solver and of the UK's kidney exchange, in both schemas. It lists donors, each with the recipient whom they
//! give for and those whom they can give to. Recipients and altruists are the vertices, and each offer is an arc.

use crate::error::Result;
use crate::graph::{MAX_VERTICES, NONE, Numeral, Vertex};
use crate::io::ReadOptions;
use crate::io::draft::{Draft, Edges, Evidence, Exchange, Values, Way, past_limits};
use crate::io::named::Table;
use crate::io::named::names::{NameList, Names};
use crate::io::named::texts::Texts;
use crate::io::text::flaw::Flaw;
use crate::io::text::json::Json;
use crate::io::text::lines::{Lines, excerpt};
use crate::io::text::numbers;
use crate::runtime::List;

/// Whether the JSON has donors with offers, before anything that other graphs have.
pub(crate) fn is_marked(lines: &mut Lines<'_>) -> Result<bool> {
    match has_donors(&mut Json::new(lines)) {
        Err(Flaw::Whole(error)) => Err(error),
        ending => Ok(ending.unwrap_or(false)),
    }
}

fn has_donors(json: &mut Json<'_, '_>) -> Result<bool, Flaw> {
    let mut is_likely = false;
    if !json.open(b'{')? {
        return Ok(false);
    }
    while json.next_key()? {
        let is_donors = match &json.text[..] {
            b"nodes" | b"vertices" | b"links" | b"edges" | b"elements" | b"graph" | b"graphs" => return Ok(false),
            key => matches!(key, b"data" | b"donors"),
        };
        is_likely |= &json.text[..] == b"donors";
        let is_keyed = is_donors && json.open(b'{')?;
        let is_listed = is_donors && !is_keyed && json.open(b'[')?;
        if !is_keyed && !is_listed {
            json.value()?;
            continue;
        }
        while if is_keyed { json.next_key()? } else { json.next_item()? } {
            if !json.open(b'{')? {
                json.value()?;
                continue;
            }
            while json.next_key()? {
                match &json.text[..] {
                    b"matches" | b"outgoing_transplants" | b"paired_recipients" => return Ok(true),
                    key => is_likely |= matches!(key, b"sources" | b"altruistic" | b"dage"),
                }
                json.value()?;
            }
        }
    }
    Ok(is_likely)
}

struct Pool<'l, 'a> {
    json: Json<'l, 'a>,
    names: NameList,
    edges: Edges,
    values: Values,
    donors: NameList,
    altruists: List<Vertex>,
    /// The vertex of each donor.
    givers: List<Vertex>,
    table: Option<Box<Table>>,
    /// Those of the present donor, as they are written, if there is a table.
    scores: Texts,
    /// The recipient of that donor's first offer with no good score, and what is wrong with it.
    bad_score: Option<(Vertex, String)>,
}

pub(crate) fn read(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Draft> {
    let mut values = Values::with_own(&["weight"], options);
    values.add_column("score", Some("weight"));
    let mut pool = Pool {
        json: Json::new(lines),
        names: NameList::default(),
        edges: Edges::new(),
        values,
        donors: NameList::default(),
        altruists: List::new(),
        givers: List::new(),
        table: options.keeps_cells.then(|| Table::of_arcs(&["donor", "score"])),
        scores: Texts::default(),
        bad_score: None,
    };
    pool.file().map_err(|flaw| pool.json.bytes.error(flaw))?;
    let doubts = pool.lone_recipients().into_iter().collect();
    let Pool { names, edges, values, altruists, table, .. } = pool;
    Ok(Draft {
        values,
        table,
        doubts,
        evidence: Evidence::declaring(Way::Arc),
        exchange: Some(Box::new(Exchange::weighted(altruists, true))),
        ..Draft::new(names.len() as u32, edges, Names::Listed(names))
    })
}

fn clash(name: &[u8]) -> Flaw {
    format!("a recipient has the id {}, which is the name of an altruist", excerpt(name)).into()
}

impl Pool<'_, '_> {
    fn file(&mut self) -> Result<(), Flaw> {
        let mut has_donors = false;
        if !self.json.open(b'{')? {
            return Err(self.json.unexpected("an object"));
        }
        while self.json.next_key()? {
            match &self.json.text[..] {
                b"data" | b"donors" => has_donors = self.each(Self::donor).map(|()| true)?,
                b"recipients" => self.each(Self::listed_recipient)?,
                _ => _ = self.json.value()?,
            }
        }
        self.json.end()?;
        if has_donors { Ok(()) } else { Err("there are no donors, under \"data\" or \"donors\"".into()) }
    }

    /// The notice for offers to recipients who have no donor, as a misspelt id has none.
    fn lone_recipients(&self) -> Option<String> {
        let mut has_donor = list![false; self.names.len()];
        self.givers.iter().for_each(|&giver| has_donor[giver as usize] = true);
        let &[_, lone] = self.edges.iter().find(|&&[_, head]| !has_donor[head as usize])?;
        let name = excerpt(self.names.get(lone));
        Some(format!("some offers go to recipients who have no donor, such as {name}; those can only end a chain"))
    }

    /// Has `read` take each item of a list, or each member of an object with its key.
    fn each(&mut self, read: impl Fn(&mut Self, Option<List<u8>>) -> Result<(), Flaw>) -> Result<(), Flaw> {
        if self.json.open(b'{')? {
            while self.json.next_key()? {
                read(self, Some(self.json.text.clone()))?;
            }
        } else if self.json.open(b'[')? {
            while self.json.next_item()? {
                read(self, None)?;
            }
        } else if self.json.value()? {
            return Err(format!("expected a list or an object, found {}", excerpt(&self.json.text)).into());
        }
        Ok(())
    }

    /// The vertex of the recipient whose id is the last text.
    #[inline]
    fn recipient(&mut self) -> Result<Vertex, Flaw> {
        let (id, known) = (&self.json.text[..], self.names.len());
        if known.max(self.edges.len()) + 1 >= MAX_VERTICES as usize {
            return Err(past_limits());
        } else if str::from_utf8(id).is_err() || id.is_empty() {
            return Err(format!("the id {} is empty, or not valid UTF-8; see --encoding", excerpt(id)).into());
        }
        let vertex = self.names.intern(id);
        if id.starts_with(b"donor:") && self.altruists.binary_search(&vertex).is_ok() {
            Err(clash(id))
        } else {
            Ok(vertex)
        }
    }

    fn next_recipient(&mut self) -> Result<Option<Vertex>, Flaw> {
        self.json.id()?.then(|| self.recipient()).transpose()
    }

    fn listed_recipient(&mut self, key: Option<List<u8>>) -> Result<(), Flaw> {
        if let Some(id) = key {
            self.json.text = id;
            return self.recipient().and_then(|_| self.json.value()).map(drop);
        } else if !self.json.open(b'{')? {
            return self.next_recipient().map(drop);
        }
        while self.json.next_key()? {
            if &self.json.text[..] == b"id" { _ = self.next_recipient()? } else { _ = self.json.value()? }
        }
        Ok(())
    }

    fn donor(&mut self, mut id: Option<List<u8>>) -> Result<(), Flaw> {
        let (first_offer, mut own) = (self.edges.len(), List::new());
        if !self.json.open(b'{')? {
            return Err(self.json.unexpected("a donor as an object"));
        }
        while self.json.next_key()? {
            match &self.json.text[..] {
                b"id" if id.is_none() => id = self.json.id()?.then(|| self.json.text.clone()),
                b"sources" | b"paired_recipients" => {
                    let is_list = self.json.open(b'[')?;
                    own.extend(if is_list { None } else { self.next_recipient()? });
                    while is_list && self.json.next_item()? {
                        own.push(self.next_recipient()?.ok_or("a donor's own recipient is no number and no string")?);
                    }
                }
                b"matches" | b"outgoing_transplants" => self.each(|pool, _| pool.offer())?,
                _ => _ = self.json.value()?,
            }
        }
        let id = id.ok_or("a donor has no id")?;
        let tail = self.vertex_of_donor(&id, &own)?;
        self.givers.push(tail);
        if let Some((head, cause)) = self.bad_score.take() {
            let (donor, recipient) = (excerpt(&id), excerpt(self.names.get(head)));
            return Err(format!("the \"score\" of donor {donor} for recipient {recipient} {cause}").into());
        }
        self.edges[first_offer..].iter_mut().for_each(|ends| ends[0] = tail);
        if let Some(table) = &mut self.table {
            for (&[_, head], score) in self.edges[first_offer..].iter().zip(self.scores.iter()) {
                table.push_row([self.names.get(tail), self.names.get(head), &id, score].into_iter());
            }
            self.scores.clear();
        }
        Ok(())
    }

    /// That of the donor's `own` recipient, or else a new one.
    fn vertex_of_donor(&mut self, id: &[u8], own: &[Vertex]) -> Result<Vertex, Flaw> {
        let known = self.donors.len();
        if (self.donors.intern(id) as usize) < known {
            return Err(format!("two donors have the id {}", excerpt(id)).into());
        } else if own.iter().any(|&recipient| recipient != own[0]) {
            return Err(format!("donor {} is paired with several recipients, but may give for one", excerpt(id)).into());
        } else if let [recipient, ..] = *own {
            return Ok(recipient);
        }
        self.json.text = b"donor:".iter().chain(id).copied().collect();
        if self.names.find(&self.json.text).is_some() {
            return Err(clash(&self.json.text));
        }
        self.recipient().inspect(|&altruist| self.altruists.push(altruist))
    }

    fn offer(&mut self) -> Result<(), Flaw> {
        let (mut head, mut has_score, mut flaw) = (None, false, None);
        if !self.json.open(b'{')? {
            return Err(self.json.unexpected("an object with a \"recipient\" and a \"score\""));
        }
        while self.json.next_key()? {
            match &self.json.text[..] {
                b"recipient" => head = self.next_recipient()?,
                b"score" if !has_score => {
                    has_score = self.json.value()?;
                    flaw = has_score.then(|| self.add_score()).flatten();
                }
                _ => _ = self.json.value()?,
            }
        }
        let head = head.ok_or("a donor's offer has no \"recipient\"")?;
        if let Some(cause) = flaw.or_else(|| (!has_score).then(|| "is missing".into())) {
            self.bad_score.get_or_insert((head, cause));
        }
        self.edges.push([NONE, head]);
        Ok(())
    }

    /// Takes the last text for the score of the next arc, or says what is wrong with it.
    fn add_score(&mut self) -> Option<String> {
        let (row, text) = (self.values.begin(self.json.bytes.line())?, &self.json.text[..]);
        match numbers::canonical(text) {
            Some(whole) => self.values.column(0).push_whole(whole.into()),
            None if Numeral::parse(text).is_some() => self.values.column(0).set(row, text),
            None => return Some(format!("is {}, not a number", excerpt(text))),
        }
        if self.table.is_some() {
            self.scores.push(text);
        }
        None
    }
}
