//! The proof that no packing of a piece reaches a *goal*: its earlier bounds, and one more than the last.
//!
//! It keeps a stack of cases. A line works on the topmost; `together` and `use` open a further one, and `qed` ends one that is closed.

use super::super::labels::Search;
use super::super::net::{Net, Node, OUT};
use super::super::{Keyword, Step};
use super::fault::{Fault, require};
use super::kernel::Kernel;
use super::list::{Listed, Listing};
use super::region::Region;
use super::tariff::{TOO_LARGE, Tariff};
use super::{cycles, gains};
use crate::graph::NONE;
use crate::runtime::{Interrupted, List, Table, Ticker};

const TOO_CHEAP: &str = "costs less than its worth in a case of its piece";

/// Where the cycles and chains of a piece are.
pub(super) enum Routes {
    Counted(Kernel),
    Valued(Region),
}

impl Routes {
    fn net(&self) -> &Net {
        match self {
            Self::Counted(kernel) => &kernel.net,
            Self::Valued(region) => &region.net,
        }
    }

    /// Fails if one costs less than its worth.
    fn check(&self, tariff: &Tariff, ticker: &mut Ticker<'_>) -> Result<(), Fault> {
        let cheap = |kind, nodes| Fault::Route { kind, nodes, of_input: false, fault: TOO_CHEAP };
        match self {
            Self::Counted(Kernel { net, .. }) => {
                let prices = (&tariff.ledger(), tariff.factors[0] as u64);
                let found = Search::new(net, |_| false).cheap_cycle(net.nodes().collect(), prices, ticker)?;
                found.map_or(Ok(()), |nodes| Err(cheap("cycle", nodes)))
            }
            Self::Valued(region) => gains::each_route(region, tariff, 1, ticker, |nodes, _, _| {
                Err(cheap(region.kind_of(nodes), nodes.into()))
            }),
        }
    }

    /// Gives `found` the nodes and the values of each that wastes no more than `slack`.
    fn list(
        &self,
        (tariff, slack): (&Tariff, i128),
        ticker: &mut Ticker<'_>,
        mut found: impl FnMut(&[Node], &[i64], &mut Ticker<'_>) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        match self {
            Self::Counted(kernel) => {
                let limit = (slack + i128::from(tariff.factors[0])) as u64;
                cycles::each_cycle(kernel, tariff, limit, ticker, |nodes, ticker| found(nodes, &[1], ticker))
            }
            Self::Valued(region) => gains::each_route(region, tariff, -slack, ticker, found),
        }
    }
}

/// What is known of the routes of a case.
#[derive(Clone)]
enum State {
    Unlisted,
    Listed(Listed),
    Closed,
}

/// Whether some route has both elements of a pair, or none does.
#[derive(Clone, Copy)]
struct Decision {
    pair: [Node; 2],
    is_together: bool,
}

impl Decision {
    /// The `elements` of the route are ascending.
    fn allows(self, elements: &[Node]) -> bool {
        let count = self.pair.iter().filter(|v| elements.binary_search(v).is_ok()).count();
        count != if self.is_together { 1 } else { 2 }
    }
}

struct Case {
    state: State,
    /// How many decisions and used elements there were before it was opened, and the pair that it has together.
    outer: [usize; 2],
    pair: Option<[Node; 2]>,
}

/// Lines that take effect together, once a line of another kind comes.
enum Pending {
    Nothing,
    Prices(Tariff),
    Maps(List<List<Node>>),
}

pub(super) struct Proof {
    goal: Vec<i128>,
    element_count: usize,
    cases: List<Case>,
    decisions: List<Decision>,
    /// The elements of the routes that the topmost case uses.
    used: List<Node>,
    pending: Pending,
}

impl Proof {
    pub(super) fn new(bounds: Vec<i64>, element_count: usize) -> Self {
        let goal = bounds.iter().zip(1..).map(|(&bound, rank)| i128::from(bound) + i128::from(rank == bounds.len()));
        let (cases, decisions, used) =
            (list![Case { state: State::Unlisted, outer: [0, 0], pair: None }], List::new(), List::new());
        Self { goal: goal.collect(), element_count, cases, decisions, used, pending: Pending::Nothing }
    }

    fn state(&mut self) -> &mut State {
        &mut self.cases.last_mut().expect("a case is open").state
    }

    /// Takes a line whose nodes are elements, and says whether the proof has ended.
    pub(super) fn take(&mut self, step: Step<'_>, routes: &Routes, ticker: &mut Ticker<'_>) -> Result<bool, Fault> {
        use Keyword::*;
        if matches!(step.keyword, Price | Set | Both | Any) {
            return self.add_price(step, ticker).map(|()| false);
        }
        if !matches!((step.keyword, &self.pending), (Symmetry, Pending::Maps(_))) {
            let most = (step.keyword == List).then(|| step.numbers[0] as usize);
            self.apply_pending(most, routes, ticker)?;
        }
        match step.keyword {
            Prices => {
                require(self.used.is_empty(), "no prices may be set in a case that uses a route")?;
                require(step.numbers.len() == self.goal.len(), "prices need a factor for each bound so far")?;
                let factors = step.numbers[1..].iter().chain(&step.numbers[..1]).copied().collect();
                ticker.tick(8 * routes.net().node_count())?;
                self.pending = Pending::Prices(Tariff::new(routes.net().node_count(), factors));
            }
            List => {}
            Together => self.split([step.nodes[0], step.nodes[1]], ticker)?,
            Use => self.open_use(step, ticker)?,
            Try => self.try_all(step.nodes[0], ticker)?,
            Symmetry => self.add_map(step.nodes, routes, ticker)?,
            Qed => {
                require(matches!(self.state(), State::Closed), "a case ends before it is closed")?;
                let Case { outer: [decisions, used], pair, .. } = self.cases.pop().expect("a case is open");
                self.decisions.truncate(decisions);
                self.used.truncate(used);
                self.decisions.extend(pair.map(|pair| Decision { pair, is_together: false }));
            }
            _ => return Err(Fault::Rule("a proof must end with \"qed\"")),
        }
        Ok(self.cases.is_empty())
    }

    fn add_price(&mut self, step: Step<'_>, ticker: &mut Ticker<'_>) -> Result<(), Fault> {
        let is_apart = |own: &Decision| !own.is_together && own.pair.iter().all(|v| step.nodes.contains(v));
        match step.keyword {
            Keyword::Both => {
                ticker.tick(self.decisions.len())?;
                require(self.decisions.iter().any(is_apart), "\"both\" needs a pair that is apart")?;
            }
            Keyword::Any => {
                require(self.are_together(step.nodes, ticker)?, "\"any\" needs elements that are together")?
            }
            _ => {}
        }
        match &mut self.pending {
            Pending::Prices(tariff) => tariff.add(step),
            _ => Err(Fault::Rule("a price must follow \"prices\"")),
        }
    }

    /// Whether the decisions put all `elements` on one route.
    fn are_together(&self, elements: &[Node], ticker: &mut Ticker<'_>) -> Result<bool, Interrupted> {
        let (mut group, mut waiting) = (Table::new(), list![elements[0]]);
        group.insert(elements[0], ());
        while let Some(v) = waiting.pop() {
            ticker.tick(self.decisions.len())?;
            for own in self.decisions.iter().filter(|own| own.is_together && own.pair.contains(&v)) {
                let other = own.pair[0] ^ own.pair[1] ^ v;
                waiting.extend(group.insert(other, ()).is_none().then_some(other));
            }
        }
        Ok(elements.iter().all(|v| group.contains_key(v)))
    }

    /// If the next line asks for a list, it has the `most` routes that this may have.
    fn apply_pending(&mut self, most: Option<usize>, routes: &Routes, ticker: &mut Ticker<'_>) -> Result<(), Fault> {
        match std::mem::replace(&mut self.pending, Pending::Nothing) {
            Pending::Prices(tariff) => self.apply_prices(&tariff, most, routes, ticker),
            _ if most.is_some() => Err(Fault::Rule("a list must follow its prices")),
            Pending::Maps(maps) => self.change(ticker, |listed, ticker| Ok(listed.keep_symmetric(&maps, ticker)?)),
            Pending::Nothing => Ok(()),
        }
    }

    fn apply_prices(
        &mut self,
        tariff: &Tariff,
        most: Option<usize>,
        routes: &Routes,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Fault> {
        let terms = self.goal.iter().zip(&tariff.factors).map(|(goal, &factor)| (goal * i128::from(factor)).abs());
        require(terms.fold(0, i128::saturating_add) < TOO_LARGE, "the worth of a goal is 2^62 or more")?;
        let slack = tariff.total - tariff.worth(self.goal.iter().copied());
        if matches!(self.state(), State::Unlisted) {
            routes.check(tariff, ticker)?;
            if slack < 0 {
                *self.state() = State::Closed;
                return Ok(());
            }
            let most = most.ok_or(Fault::Rule("prices must close a case, or be followed by a list"))?;
            *self.state() = State::Listed(self.list((tariff, slack), most, routes, ticker)?);
        }
        self.change(ticker, |listed, ticker| match listed.reprice(tariff, slack, ticker)? {
            Some(nodes) => Err(Fault::Route { kind: "route on", nodes, of_input: false, fault: TOO_CHEAP }),
            None => Ok(()),
        })
    }

    fn list(
        &self,
        prices: (&Tariff, i128),
        most: usize,
        routes: &Routes,
        ticker: &mut Ticker<'_>,
    ) -> Result<Listed, Fault> {
        let (mut listing, mut elements) = (Listing::new(self.goal.len()), List::new());
        let (too_many, mut next_look) = ("a list has more routes than it says", most.saturating_mul(2));
        routes.list(prices, ticker, |nodes, values, ticker| {
            ticker.tick(nodes.len() + self.decisions.len())?;
            elements.clear();
            elements.extend(nodes.iter().copied().filter(|&v| (v as usize) < self.element_count));
            elements.sort_unstable();
            if self.decisions.iter().all(|own| own.allows(&elements)) {
                listing.push(&elements, values);
            }
            // Routes with the same elements and values count as one.
            if listing.len() > next_look {
                listing = listing.distinct(ticker)?;
                next_look = next_look.max(2 * listing.len());
                require(listing.len() <= most, too_many)?;
            }
            Ok(())
        })?;
        let listing = listing.distinct(ticker)?;
        require(listing.len() <= most, too_many).map(|()| Listed::new(listing, self.goal.clone()))
    }

    /// Lets `work` change the list of the topmost case, unless that is closed, and draws the consequences.
    fn change(
        &mut self,
        ticker: &mut Ticker<'_>,
        work: impl FnOnce(&mut Listed, &mut Ticker<'_>) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let state = self.state();
        match state {
            State::Closed => {}
            State::Listed(listed) => {
                work(listed, ticker)?;
                listed.settle(ticker)?;
                if listed.is_closed() {
                    *state = State::Closed;
                }
            }
            State::Unlisted => return Err(Fault::Rule("\"use\", \"try\" and \"symmetry\" need a list")),
        }
        Ok(())
    }

    /// Opens the case in which one route has both of `pair`. The present one goes on with those in which none has.
    fn split(&mut self, pair: [Node; 2], ticker: &mut Ticker<'_>) -> Result<(), Fault> {
        require(
            pair[0] != pair[1] && self.used.is_empty(),
            "\"together\" needs two elements, and a case that uses no route",
        )?;
        let copy = self.state().clone();
        self.narrow(Decision { pair, is_together: false }, ticker)?;
        self.cases.push(Case { state: copy, outer: [self.decisions.len(), 0], pair: Some(pair) });
        self.decisions.push(Decision { pair, is_together: true });
        self.narrow(Decision { pair, is_together: true }, ticker)
    }

    fn narrow(&mut self, decision: Decision, ticker: &mut Ticker<'_>) -> Result<(), Fault> {
        if matches!(self.state(), State::Unlisted) {
            return Ok(());
        }
        self.change(ticker, |listed, _| {
            listed.retain(|elements| decision.allows(elements));
            Ok(())
        })
    }

    /// Opens the case in which the packing has a route. The present one goes on without it.
    fn open_use(&mut self, step: Step<'_>, ticker: &mut Ticker<'_>) -> Result<(), Fault> {
        let (mut elements, mut state) = (List::from(step.nodes), State::Closed);
        elements.sort_unstable();
        self.change(ticker, |listed, ticker| {
            if let Some(place) = listed.find(&elements, if step.numbers.is_empty() { &[1] } else { step.numbers }) {
                let case = listed.using(place, ticker)?;
                state = if case.is_closed() { State::Closed } else { State::Listed(case) };
                listed.remove(place);
            }
            Ok(())
        })?;
        self.cases.push(Case { state, outer: [self.decisions.len(), self.used.len()], pair: None });
        self.used.extend_from_slice(&elements);
        Ok(())
    }

    /// Drops the routes through `v`, each of which must close the case if it is used.
    fn try_all(&mut self, v: Node, ticker: &mut Ticker<'_>) -> Result<(), Fault> {
        self.change(ticker, |listed, ticker| {
            for place in listed.through(v) {
                if !listed.using(place, ticker)?.is_closed() {
                    let (nodes, fault) = (listed.elements(place).into(), "does not close a case that tries it");
                    return Err(Fault::Route { kind: "route on", nodes, of_input: false, fault });
                }
            }
            listed.retain(|elements| !elements.contains(&v));
            Ok(())
        })
    }

    /// `pairs` has each element of a symmetry, and then its image.
    fn add_map(&mut self, pairs: &[Node], routes: &Routes, ticker: &mut Ticker<'_>) -> Result<(), Fault> {
        let net = routes.net();
        let is_allowed = matches!(routes, Routes::Counted(_)) && net.node_count() == self.element_count;
        require(
            is_allowed && self.decisions.is_empty(),
            "a symmetry needs counted cycles, no shared node, and no pair",
        )?;
        ticker.tick(2 * net.node_count())?;
        let (mut map, mut is_image) = (list![NONE; net.node_count()], list![false; net.node_count()]);
        for pair in pairs.chunks(2) {
            let is_new = std::mem::replace(&mut map[pair[0] as usize], pair[1]) == NONE;
            require(
                is_new && !std::mem::replace(&mut is_image[pair[1] as usize], true),
                "a symmetry must be one to one",
            )?;
        }
        let has = |v: &Node| map[*v as usize] != NONE;
        require(
            pairs.iter().all(has) && !self.used.iter().any(has),
            "a symmetry must permute elements that are not used",
        )?;
        for u in net.nodes().filter(has) {
            ticker.tick(20 * net.links(OUT, u).len())?;
            let lengths = |u: Node, v: Node| net.between(u, v).iter().map(|link| link.length);
            let mut ends = net.links(OUT, u).iter().map(|link| link.to).filter(has);
            require(
                ends.all(|v| lengths(u, v).eq(lengths(map[u as usize], map[v as usize]))),
                "a symmetry must keep all links",
            )?;
        }
        if let State::Listed(listed) = self.state() {
            require(listed.open().all(|v| has(&v)), "a symmetry must have every element of every route")?;
        }
        match &mut self.pending {
            Pending::Maps(maps) => maps.push(map),
            other => *other = Pending::Maps(list![map]),
        }
        Ok(())
    }
}
