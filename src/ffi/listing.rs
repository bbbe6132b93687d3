//! The list of a solver's stages, in the form that C reads.

use libc::c_char;

use super::codes::{cp_stage_kind, stage_kind_code};
use super::result::Strings;
use crate::Solver;
use crate::stage::StageInfo;

/// A stage that a solver knows.
#[repr(C)]
pub struct cp_stage_info {
    /// The size of this struct in the running library.
    pub size: u32,
    /// Its kind.
    pub kind: cp_stage_kind,
    /// Its name.
    pub name: *const c_char,
    /// What a built-in stage does; "" for a registered one.
    pub description: *const c_char,
    /// Whether it is part of cyclepack.
    pub builtin: bool,
    /// Whether it is the stage in use for its kind: the caller's choice, or else the strategy's.
    pub selected: bool,
    /// Zeros.
    pub reserved: [u8; 6],
    /// For a score stage with objectives of its own, those, as cp_solver_register_score takes them;
    /// otherwise "".
    pub objectives: *const c_char,
    /// For each of those objectives, the number of digits after the point in its values.
    pub decimals: *const u32,
}

/// The stages of a solver, as C reads them.
pub(super) struct Listing(
    pub(super) Vec<cp_stage_info>,
    #[expect(dead_code, reason = "pointed to")] (Strings, Vec<Vec<u32>>),
);

impl Listing {
    pub(super) fn of(solver: &Solver) -> Self {
        let mut strings = Strings::default();
        let stages = solver.stages();
        let decimals: Vec<Vec<u32>> =
            stages.iter().map(|stage| stage.objectives.iter().map(|own| own.1).collect()).collect();
        let names =
            |stage: &StageInfo| stage.objectives.iter().map(|own| own.0.to_string()).collect::<Vec<_>>().join(",");
        let rows = stages.iter().zip(&decimals).map(|(stage, decimals)| cp_stage_info {
            size: size_of::<cp_stage_info>() as u32,
            kind: stage_kind_code(stage.kind),
            name: strings.keep(&stage.name),
            description: strings.keep(&stage.description),
            builtin: stage.builtin,
            selected: stage.selected,
            reserved: [0; 6],
            objectives: strings.keep(&names(stage)),
            decimals: decimals.as_ptr(),
        });
        Self(rows.collect(), (strings, decimals))
    }
}
