//! The pieces of a certificate. Each takes the cycles and chains through its elements, and bounds them by a [proof](proof) for each
//! objective. Then its elements are gone, and after the last piece no cycle or chain that gains may be left.

mod cycles;
mod fault;
mod gains;
mod idle;
mod kernel;
mod list;
mod proof;
mod region;
mod scope;
mod tariff;
mod walks;

use self::fault::{Fault, require};
use self::idle::IdleLinks;
use self::kernel::Kernel;
use self::proof::{Proof, Routes};
use self::region::Region;
use self::scope::Scope;
use self::tariff::Tariff;
use super::labels::Search;
use super::net::{Net, Node, is_shared, is_source};
use super::parts::does_not_hold;
use super::{Certificate, Keyword, Step};
use crate::error::{Error, Result};
use crate::graph::{Measure, NONE, Problem, Vertex};
use crate::runtime::{List, Ticker};

pub(super) struct Pieces<'a> {
    scope: Scope<'a>,
    /// Those that have a bound. There are none where only cycles count.
    measures: &'a [Measure<'a>],
    /// Present just if there are such measures.
    idle: Option<IdleLinks>,
    name: &'a dyn Fn(Vertex) -> String,
    /// The number of pieces so far, and the sum of their bounds in each objective.
    count: usize,
    sums: Vec<i128>,
    /// The rest is about the present piece: its links as stated, its cycles and chains, its bounds so far, and the open proof.
    links: List<([Node; 2], u32)>,
    routes: Option<Routes>,
    bounds: Vec<i64>,
    proof: Option<Proof>,
}

impl<'a> Pieces<'a> {
    /// They come after the parts of `head`.
    pub(super) fn new(
        problem: Problem<'a>,
        measures: &'a [Measure<'a>],
        head: &Certificate,
        name: &'a dyn Fn(Vertex) -> String,
        ticker: &mut Ticker<'_>,
    ) -> Result<Self> {
        let net = Net::of(problem);
        let idle = (!measures.is_empty()).then(|| IdleLinks::of(problem, &net, ticker)).transpose()?;
        let mut is_gone: List<bool> = net.nodes().map(|node| measures.is_empty() && is_source(problem, node)).collect();
        head.parts().flat_map(|part| part.vertices()).for_each(|element| is_gone[element as usize] = true);
        let numbers = list![NONE; net.node_count()];
        let scope = Scope { problem, net, is_gone, nodes: List::new(), element_count: 0, numbers };
        let (sums, links) = (vec![0; measures.len().max(1)], List::new());
        Ok(Self { scope, measures, idle, name, count: 0, sums, links, routes: None, bounds: Vec::new(), proof: None })
    }

    pub(super) fn step(&mut self, step: Step<'_>, ticker: &mut Ticker<'_>) -> Result<()> {
        self.take(step, ticker).map_err(|fault| self.explain(fault))
    }

    fn take(&mut self, step: Step<'_>, ticker: &mut Ticker<'_>) -> Result<(), Fault> {
        if let (Some(proof), Some(routes)) = (&mut self.proof, &self.routes) {
            let nodes = step.nodes.iter().map(|&node| self.scope.element(node)).collect::<Result<List<_>, _>>()?;
            if proof.take(Step { nodes: &nodes, ..step }, routes, ticker)? {
                self.proof = None;
            }
            return Ok(());
        }
        match step.keyword {
            Keyword::Piece => self.end_piece().map(|()| self.count += 1),
            Keyword::On if self.links.is_empty() && self.routes.is_none() => {
                step.nodes.iter().try_for_each(|&node| self.scope.add_element(node))
            }
            Keyword::Link if self.measures.is_empty() && self.routes.is_none() => self.add_link(step),
            Keyword::AtMost if self.bounds.len() < self.sums.len() => self.begin_proof(step.numbers[0], ticker),
            _ => Err(Fault::Rule("a piece has its elements, any links, and one proof for each bound, in this order")),
        }
    }

    fn add_link(&mut self, Step { nodes, numbers, .. }: Step<'_>) -> Result<(), Fault> {
        let (scope, length) = (&mut self.scope, numbers.first().map_or(0, |&length| length as u32));
        let mut number = |node: Node| match (node as usize) < scope.is_gone.len() && is_shared(scope.problem, node) {
            true => Ok(scope.admit(node)),
            false => scope.element(node),
        };
        let ends = [number(nodes[0])?, number(nodes[1])?];
        require(ends[0] != ends[1], "a link must join two nodes")?;
        let is_alike = self.links.first().is_none_or(|&(_, first)| (first == 0) == (length == 0));
        require(is_alike, "all links of a piece must have a length, or none")?;
        self.links.push((ends, length));
        Ok(())
    }

    fn begin_proof(&mut self, bound: i64, ticker: &mut Ticker<'_>) -> Result<(), Fault> {
        if self.routes.is_none() {
            self.routes = Some(match &self.idle {
                None => Routes::Counted(Kernel::new(&self.scope, std::mem::take(&mut self.links), ticker)?),
                Some(idle) => Routes::Valued(Region::around(&mut self.scope, (self.measures, idle), ticker)?),
            });
        }
        self.sums[self.bounds.len()] += i128::from(bound);
        self.bounds.push(bound);
        self.proof = Some(Proof::new(self.bounds.clone(), self.scope.element_count));
        Ok(())
    }

    fn end_piece(&mut self) -> Result<(), Fault> {
        let is_whole = self.count == 0 || self.proof.is_none() && self.bounds.len() == self.sums.len();
        require(is_whole, "a piece needs a whole proof for each bound")?;
        self.scope.leave();
        (self.routes, self.bounds) = (None, Vec::new());
        Ok(())
    }

    /// The sum of the bounds in each objective.
    pub(super) fn finish(mut self, ticker: &mut Ticker<'_>) -> Result<Vec<i128>> {
        self.end_piece().and_then(|()| self.check_rest(ticker)).map_err(|fault| self.explain(fault))?;
        Ok(self.sums)
    }

    fn check_rest(&mut self, ticker: &mut Ticker<'_>) -> Result<(), Fault> {
        let fault = "meets no part and no piece";
        let Some(idle) = &self.idle else {
            let left = Search::new(&self.scope.net, |node| self.scope.is_gone[node as usize]).any_cycle(ticker)?;
            return left.map_or(Ok(()), |nodes| Err(Fault::Route { kind: "cycle", nodes, of_input: true, fault }));
        };
        let region = Region::rest(&mut self.scope, (self.measures, idle), ticker)?;
        for rank in 0..self.measures.len() {
            gains::each_route(&region, &Tariff::free(region.net.node_count(), rank), 1, ticker, |nodes, _, _| {
                Err(Fault::Route { kind: region.kind_of(nodes), nodes: nodes.into(), of_input: false, fault })
            })?;
        }
        Ok(())
    }

    fn explain(&self, fault: Fault) -> Error {
        match fault {
            Fault::Interrupted(reason) => reason.into(),
            Fault::Rule(rule) => {
                Error::Verification(format!("the certificate does not hold in piece {}: {rule}", self.count))
            }
            Fault::Route { kind, mut nodes, of_input, fault } => {
                nodes.iter_mut().filter(|_| !of_input).for_each(|node| *node = self.scope.nodes[*node as usize]);
                does_not_hold(self.scope.problem, (kind, &nodes), fault, self.name)
            }
        }
    }
}
