//! The stages that a solver knows by name, and which of them it has chosen.

use std::sync::{Arc, Mutex};

use super::{Stage, StageKind};
use crate::error::{Error, Result};
use crate::graph::{MOST_DECIMALS, MOST_OBJECTIVES, Objective};

/// A stage as listed by [`Solver::stages`](crate::Solver::stages).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StageInfo {
    /// The place that it fills.
    pub kind: StageKind,
    /// Its name, unique within the kind.
    pub name: String,
    /// What a built-in stage does; empty for a registered one.
    pub description: String,
    /// Whether it is part of cyclepack.
    pub builtin: bool,
    /// Whether it is the one that the next solve calls.
    pub selected: bool,
    /// Those of a score stage's own, each with its decimals.
    pub objectives: Vec<(Objective, u32)>,
}

/// A named stage. Clones are the same stage, and take turns at it.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) name: Arc<str>,
    pub(crate) stage: Stage,
    /// `None` for a stage that a caller registered.
    pub(crate) description: Option<&'static str>,
    /// Held during a call. One for all stages of a solver, since those of one plugin may share their state.
    pub(super) gate: Arc<Mutex<()>>,
}

impl Entry {
    pub(crate) fn builtin(name: &str, description: &'static str, stage: Stage) -> Self {
        Self { name: name.into(), stage: stage.concurrent(), description: Some(description), gate: Arc::default() }
    }

    pub(crate) fn is_builtin(&self) -> bool {
        self.description.is_some()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Registry {
    builtins: fn() -> &'static [Entry],
    registered: Vec<Entry>,
    /// Positions in [`entries`](Self::entries); `None` leaves the choice to the strategy.
    chosen: [Option<usize>; StageKind::COUNT],
}

impl Registry {
    pub(crate) const fn new(builtins: fn() -> &'static [Entry]) -> Self {
        Self { builtins, registered: Vec::new(), chosen: [None; StageKind::COUNT] }
    }

    fn entries(&self) -> impl Iterator<Item = &Entry> {
        (self.builtins)().iter().chain(&self.registered)
    }

    fn position(&self, kind: StageKind, name: &str) -> Option<usize> {
        self.entries().position(|entry| entry.stage.kind() == kind && *entry.name == *name)
    }

    pub(crate) fn find(&self, kind: StageKind, name: &str) -> Option<&Entry> {
        self.entries().nth(self.position(kind, name)?)
    }

    /// Adds `stage` and chooses it.
    pub(crate) fn register(&mut self, name: &str, stage: Stage) -> Result<()> {
        let kind = stage.kind();
        if name.is_empty() || name.contains(char::is_control) {
            return Err(Error::InvalidArgument(format!("the stage name {name:?} is empty or has a control character")));
        }
        if self.position(kind, name).is_some() {
            return Err(Error::InvalidArgument(format!("the {kind} stage {name:?} already exists")));
        }
        let objectives = stage.objectives();
        let is_repeated = |(index, own): (usize, &(Objective, u32))| {
            objectives[..index].iter().any(|other| other.0.name() == own.0.name())
        };
        if kind != StageKind::Score && !objectives.is_empty() {
            return Err(Error::InvalidArgument("only a score stage has objectives of its own".into()));
        } else if objectives.len() > MOST_OBJECTIVES || objectives.iter().enumerate().any(is_repeated) {
            let cause = format!("a score stage has at most {MOST_OBJECTIVES} objectives, and no two with one name");
            return Err(Error::InvalidArgument(cause));
        } else if objectives.iter().any(|&(_, decimals)| decimals > MOST_DECIMALS) {
            return Err(Error::InvalidArgument(format!("a score has at most {MOST_DECIMALS} decimals")));
        }
        let gate = self.registered.first().map(|first| first.gate.clone()).unwrap_or_default();
        self.registered.push(Entry { name: name.into(), stage, description: None, gate });
        self.choose(kind, Some(name))
    }

    pub(crate) fn choose(&mut self, kind: StageKind, name: Option<&str>) -> Result<()> {
        let unknown = |name: &str| {
            let known: Vec<&str> =
                self.entries().filter(|entry| entry.stage.kind() == kind).map(|entry| &*entry.name).collect();
            Error::InvalidArgument(format!("there is no {kind} stage named {name:?}; there are {}", known.join(", ")))
        };
        self.chosen[kind as usize] =
            name.map(|name| self.position(kind, name).ok_or_else(|| unknown(name))).transpose()?;
        Ok(())
    }

    pub(crate) fn chosen(&self, kind: StageKind) -> Option<&Entry> {
        self.entries().nth(self.chosen[kind as usize]?)
    }

    /// The score stage, unless that only adds up the edges.
    #[inline]
    pub(crate) fn scorer(&self) -> Option<&Entry> {
        self.chosen[StageKind::Score as usize]
            .and_then(|_| self.chosen(StageKind::Score))
            .filter(|own| !own.is_builtin())
    }

    pub(crate) fn has_choices(&self) -> bool {
        self.chosen.iter().any(Option::is_some)
    }

    /// Every stage, by kind. `defaults` names the strategy's own choices.
    pub(crate) fn list(&self, defaults: [&str; StageKind::COUNT]) -> Vec<StageInfo> {
        let describe = |entry: &Entry| {
            let kind = entry.stage.kind();
            StageInfo {
                kind,
                name: entry.name.to_string(),
                description: entry.description.unwrap_or_default().to_owned(),
                builtin: entry.is_builtin(),
                selected: *entry.name == *self.chosen(kind).map_or(defaults[kind as usize], |chosen| &chosen.name),
                objectives: entry.stage.objectives().to_vec(),
            }
        };
        let mut stages: Vec<_> = self.entries().map(describe).collect();
        stages.sort_by_key(|stage| stage.kind);
        stages
    }
}
