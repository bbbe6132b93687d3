//! The options on the `#!` lines of a want list.

use crate::io::text::lines::excerpt;
use crate::io::text::numbers;

/// How options start that only change what TradeMaximizer prints, or which of the best answers it picks.
const IDLE: [&str; 6] = ["HIDE-", "SHOW-", "SORT-BY-ITEM", "ITERATIONS=", "SEED=", "SHRINK"];

/// The most unknown options that a notice names.
const MOST_NAMED: usize = 8;

/// How the rank of a want becomes its cost.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Priorities {
    #[default]
    None,
    Linear,
    Triangle,
    Square,
    Explicit,
    Scaled,
}

impl Priorities {
    pub(super) fn cost(self, rank: i64) -> i64 {
        match self {
            Self::None => 1,
            Self::Linear | Self::Explicit | Self::Scaled => rank,
            Self::Triangle => rank.saturating_mul(rank.saturating_add(1)) / 2,
            Self::Square => rank.saturating_mul(rank),
        }
    }
}

#[derive(Default)]
pub(super) struct Settings {
    pub(super) is_case_sensitive: bool,
    pub(super) requires_colons: bool,
    pub(super) requires_usernames: bool,
    pub(super) allows_dummies: bool,
    pub(super) priorities: Priorities,
    small_step: Option<i64>,
    big_step: Option<i64>,
    has_nontrade_cost: bool,
    unknown: Vec<String>,
}

pub(super) fn whole(text: &str) -> Option<i64> {
    numbers::whole(text.as_bytes()).map(|number| number.try_into().unwrap_or(i64::MAX))
}

impl Settings {
    /// Takes in an option, and says whether it is known. Fails with the cause.
    pub(super) fn set(&mut self, option: &str) -> Result<bool, String> {
        let option = option.to_ascii_uppercase();
        let (key, value) = option.split_once('=').unwrap_or((&option, ""));
        let number = || whole(value).ok_or_else(|| format!("the option {key} needs a whole number, as in {key}=5"));
        match key {
            "CASE-SENSITIVE" => self.is_case_sensitive = true,
            "REQUIRE-COLONS" => self.requires_colons = true,
            "REQUIRE-USERNAMES" => self.requires_usernames = true,
            "ALLOW-DUMMIES" => self.allows_dummies = true,
            "LINEAR-PRIORITIES" => self.priorities = Priorities::Linear,
            "TRIANGLE-PRIORITIES" => self.priorities = Priorities::Triangle,
            "SQUARE-PRIORITIES" => self.priorities = Priorities::Square,
            "EXPLICIT-PRIORITIES" => self.priorities = Priorities::Explicit,
            "SCALED-PRIORITIES" => self.priorities = Priorities::Scaled,
            "SMALL-STEP" => self.small_step = Some(number()?),
            "BIG-STEP" => self.big_step = Some(number()?),
            "NONTRADE-COST" => self.has_nontrade_cost = number().map(|_| true)?,
            _ if IDLE.iter().any(|start| option.starts_with(start)) => {}
            _ => {
                self.unknown.extend((self.unknown.len() < MOST_NAMED).then(|| excerpt(option.as_bytes())));
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// What the rank grows by after a want.
    pub(super) fn small_step(&self) -> i64 {
        self.small_step.unwrap_or(1)
    }

    /// What it grows by at a semicolon.
    pub(super) fn big_step(&self) -> i64 {
        self.big_step.unwrap_or(9)
    }

    pub(super) fn notices(&self) -> impl Iterator<Item = String> {
        let unknown =
            (!self.unknown.is_empty()).then(|| format!("unknown options were ignored: {}", self.unknown.join(", ")));
        let cost = "NONTRADE-COST was ignored: one more item traded is worth any cost";
        unknown.into_iter().chain(self.has_nontrade_cost.then(|| cost.into()))
    }
}
