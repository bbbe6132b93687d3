//! The methods that work on one graph, and whose turn it is.

use std::sync::Arc;

use super::account::Account;
use super::knowledge::Knowledge;
use super::method::{Job, Lineup, Method, Outlook, Row, Setup, Subject};
use crate::runtime::{Switch, Switches, mix};

/// The merit below which a job that need not settle the question gives up on a method.
const HOPELESS_MERIT: f64 = 2e-4;
/// Work, and work for each element, in the shortest turn. Resuming may cost a pass over the graph.
const LEAST_TURN: u64 = 30_000;
const TURN_PER_ELEMENT: u64 = 20;
/// Once the methods that could end the search have run out of memory, the others go on until
/// the work is this many times what it was at the last gain.
const STARVED_PATIENCE: u64 = 2;
/// Once the answer is known, its reasons may take at least so many times the work that it took.
const REASONS_RATIO: u64 = 10;

/// One method. Its copies have one account, so threads do not change its share of the work: a further
/// copy gets a turn only if the method is due while the earlier ones are running.
struct Member {
    row: &'static Row,
    copies: Vec<State>,
    /// The first copy that is idle and can work.
    ready: Option<usize>,
    account: Account,
}

enum State {
    Idle(Box<dyn Method>),
    Running,
    Gone,
}

impl Member {
    fn is_running(&self) -> bool {
        self.copies.iter().any(|state| matches!(state, State::Running))
    }

    /// That of the first copy that is idle and can work.
    fn outlook(&mut self, subject: &Subject<'_>, knowledge: &Knowledge) -> Outlook {
        let outlooks = self.copies.iter().map(|state| match state {
            State::Idle(method) => method.outlook(subject, knowledge),
            State::Running | State::Gone => Outlook::Waiting,
        });
        let first = outlooks.enumerate().find(|&(_, outlook)| outlook != Outlook::Waiting);
        self.ready = first.map(|(copy, _)| copy);
        first.map_or(Outlook::Waiting, |(_, outlook)| outlook)
    }
}

/// Whose turn it is, and the work after which it should pause.
#[derive(Clone, Copy)]
pub(super) struct Ticket {
    member: usize,
    copy: usize,
    pub(super) length: u64,
}

/// A method that has been handed to a thread.
pub(super) struct Assignment {
    pub(super) ticket: Ticket,
    pub(super) name: &'static str,
    pub(super) method: Box<dyn Method>,
    pub(super) knowledge: Arc<Knowledge>,
}

/// How a turn ended.
pub(super) enum Ending {
    Paused(Box<dyn Method>),
    /// The method is exhausted or was interrupted.
    Gone,
    OutOfMemory,
}

#[derive(Default)]
pub(super) struct Team {
    pub(super) knowledge: Arc<Knowledge>,
    members: Vec<Member>,
    job: Option<Job>,
    spent: u64,
    /// The work that does not count against the job's allowance.
    spent_before_job: u64,
    spent_at_last_gain: u64,
    /// Whether a method that leads the job has run out of memory.
    pub(super) is_starved: bool,
    /// Whether one is switched off. A job that is to settle the question then goes on while any method can work.
    lacks_leader: bool,
    /// The lowest bound that has been held back for want of a reason.
    pub(super) claimed: Option<i64>,
    /// The work at which the search for reasons ends, once that bound settles the question.
    last_reasons_by: Option<u64>,
}

impl Team {
    /// The next turn, or `None` if the job is done or must wait for a turn that is running. Up to
    /// `copies` threads may run one method, and the turn is no longer than `longest`.
    pub(super) fn assign(
        &mut self,
        lineup: Lineup,
        subject: &Subject<'_>,
        (seed, switches): (u64, &Switches),
        copies: usize,
        longest: u64,
    ) -> Option<Assignment> {
        if subject.board.is_settled() {
            self.dismiss();
            return None;
        }
        // A method that an earlier job has lost for want of memory may be one that this job depends on.
        if self.is_starved && self.job != Some(lineup.job) {
            self.dismiss();
        }
        self.enlist(lineup, subject, (seed, switches), copies);
        let goes_on = self.set_shares(lineup.job, subject);
        let left = lineup.job.allowance(subject.graph, switches).saturating_sub(self.spent - self.spent_before_job);
        if !goes_on && self.is_starved && !self.is_running() {
            self.dismiss();
        }
        if !goes_on || left == 0 || self.has_given_up(subject, switches) {
            return None;
        }
        let least = LEAST_TURN + TURN_PER_ELEMENT * subject.graph.size();
        let first_turn =
            |member: &Member| if member.account.work == 0 { (member.row.first_turn)(subject.graph) } else { 0 };
        let length = |member: &Member| member.account.turn_length(least.max(first_turn(member)));
        // A thread that has nothing else to do still does not begin what dwarfs all work so far.
        let is_shared = self.is_running();
        let is_free = |member: &Member| member.ready.is_some() && !(is_shared && first_turn(member) > self.spent);
        let waits = self.members.iter().map(|member| (is_free(member), member.account.wait(length(member))));
        let (index, _) = waits.enumerate().filter(|(_, (free, _))| *free).min_by(|a, b| a.1.1.total_cmp(&b.1.1))?;
        let member = &mut self.members[index];
        let ticket = Ticket { member: index, copy: member.ready?, length: length(member).min(left).min(longest) };
        member.account.begin_turn(ticket.length);
        let State::Idle(method) = std::mem::replace(&mut member.copies[ticket.copy], State::Running) else {
            unreachable!("it is ready")
        };
        Some(Assignment { ticket, name: member.row.switch.name(), method, knowledge: self.knowledge.clone() })
    }

    /// Whether the question is settled but for the reasons, and those have been sought for long enough.
    fn has_given_up(&mut self, subject: &Subject<'_>, switches: &Switches) -> bool {
        let patience = (1_000_000 * switches.number(Switch::ReasonsPatience) as u64).max(REASONS_RATIO * self.spent);
        self.lacks_only_reasons(subject) && self.spent >= *self.last_reasons_by.get_or_insert(self.spent + patience)
    }

    fn lacks_only_reasons(&self, subject: &Subject<'_>) -> bool {
        self.claimed.is_some_and(|bound| bound < subject.board.least_gain())
    }

    pub(super) fn claim(&mut self, bound: i64) {
        self.claimed = Some(self.claimed.map_or(bound, |own| own.min(bound)));
    }

    pub(super) fn is_running(&self) -> bool {
        self.members.iter().any(Member::is_running)
    }

    /// Brings in the methods of the job that are switched on and have what they need.
    fn enlist(&mut self, lineup: Lineup, subject: &Subject<'_>, (seed, switches): (u64, &Switches), copies: usize) {
        let job = lineup.job;
        if self.job != Some(job) {
            (self.job, self.spent_before_job, self.is_starved) = (Some(job), self.spent, false);
            self.members.iter_mut().for_each(|member| member.account.begin_job());
        }
        self.lacks_leader = lineup.table.iter().any(|row| row.leads.contains(&job) && !switches.is_on(row.switch));
        let rows = lineup.table.iter().filter(|row| row.leads.contains(&job) || row.helps.contains(&job));
        for row in rows.filter(|row| switches.is_on(row.switch) && subject.graph.properties().meet(row.needs)) {
            let index = self.members.iter().position(|member| member.row.switch == row.switch).unwrap_or_else(|| {
                self.members.push(Member { row, copies: Vec::new(), ready: None, account: Account::default() });
                self.members.len() - 1
            });
            let known = &mut self.members[index].copies;
            for copy in known.len()..row.copies.min(copies) {
                known.push(State::Idle((row.start)(Setup {
                    seed: seed ^ mix((index + copy * lineup.table.len()) as u64),
                    leads: row.leads.contains(&job),
                    is_first_copy: copy == 0,
                })));
            }
        }
    }

    /// Gives a share to each method that can work, and says whether the job goes on.
    fn set_shares(&mut self, job: Job, subject: &Subject<'_>) -> bool {
        let is_gaining = self.spent <= STARVED_PATIENCE * self.spent_at_last_gain;
        let (mut goes_on, mut claims) = (self.is_starved && is_gaining, 0.0);
        // Once there is known to be no better packing, only the methods that prove can help.
        let helped = if job.is_exact() && self.lacks_only_reasons(subject) { Job::Proof } else { job };
        for member in &mut self.members {
            let leads = member.row.leads.contains(&job);
            member.ready = None;
            let takes_part = leads || [job, helped].iter().all(|own| member.row.helps.contains(own));
            let outlook = if takes_part { member.outlook(subject, &self.knowledge) } else { Outlook::Waiting };
            if outlook == Outlook::Essential {
                self.spent_before_job = self.spent;
            }
            // The first copy speaks for all, and the others would know less while it is running.
            let is_running = member.is_running();
            let account = &mut member.account;
            if !is_running || member.ready == Some(0) {
                account.judge(outlook, member.row.trust, self.spent, subject);
            }
            account.share = f64::from(is_running || outlook != Outlook::Waiting);
            claims += account.claim();
            goes_on |= (leads || self.lacks_leader && job.is_exact())
                && match outlook {
                    Outlook::Waiting => is_running,
                    Outlook::Ready | Outlook::Modest | Outlook::Essential => true,
                    Outlook::Expects { .. } => job.is_exact() || account.merit >= HOPELESS_MERIT,
                };
        }
        for member in self.members.iter_mut().filter(|member| member.account.share > 0.0) {
            member.account.set_share(member.row.floor, claims, subject.graph.vertex_count());
        }
        goes_on
    }

    /// Books a turn that took `work` and closed the gap by `gain`.
    pub(super) fn book(&mut self, ticket: Ticket, ending: Ending, work: u64, gain: f64) {
        self.spent += work;
        if gain > 0.0 {
            self.spent_at_last_gain = self.spent;
        }
        // The team is gone if another thread has settled the board meanwhile.
        let Some(own) = self.members.get_mut(ticket.member) else { return };
        own.account.book(ticket.length, work, gain);
        self.is_starved |=
            matches!(ending, Ending::OutOfMemory) && self.job.is_some_and(|job| own.row.leads.contains(&job));
        own.copies[ticket.copy] = if let Ending::Paused(method) = ending { State::Idle(method) } else { State::Gone };
        let work_per_share = work as f64 / self.shares().max(f64::MIN_POSITIVE);
        self.members
            .iter_mut()
            .filter(|member| member.account.share > 0.0)
            .for_each(|member| member.account.earn(work_per_share));
    }

    /// The sum of the shares, which is the larger the more the methods promise.
    pub(super) fn shares(&self) -> f64 {
        self.members.iter().map(|member| member.account.share).sum()
    }

    /// Frees everything but the proof. If the team is asked for another turn, it starts afresh.
    fn dismiss(&mut self) {
        self.job = None;
        if !std::mem::take(&mut self.members).is_empty() {
            self.knowledge = Arc::new(self.knowledge.only_proofs());
        }
    }
}
