//! The list of a solver's stages, in the form that C reads.

use libc::c_char;

use super::codes::{cp_stage_kind, stage_kind_code};
use super::result::Strings;
use crate::Solver;

/// A stage that a solver knows.
#[repr(C)]
pub struct cp_stage_info {
    /// The size of this struct in the running library.
    pub size: u32,
    /// The place that it fills.
    pub kind: cp_stage_kind,
    /// Its name.
    pub name: *const c_char,
    /// What a built-in stage does; "" for a registered one.
    pub description: *const c_char,
    /// Whether it is part of cyclepack.
    pub builtin: bool,
    /// Whether it is the one that the next solve calls.
    pub selected: bool,
    /// Zeros. They fill the struct, so that any later field changes its size.
    pub reserved: [u8; 6],
}

/// The stages of a solver, as C reads them.
pub(super) struct Listing(pub(super) Vec<cp_stage_info>, #[expect(dead_code, reason = "pointed to")] Strings);

impl Listing {
    pub(super) fn of(solver: &Solver) -> Self {
        let mut strings = Strings::default();
        let stages = solver.stages().into_iter().map(|stage| cp_stage_info {
            size: size_of::<cp_stage_info>() as u32,
            kind: stage_kind_code(stage.kind),
            name: strings.keep(&stage.name),
            description: strings.keep(&stage.description),
            builtin: stage.builtin,
            selected: stage.selected,
            reserved: [0; 6],
        });
        Self(stages.collect(), strings)
    }
}
