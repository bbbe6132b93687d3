//! `cyclepack verify`. A bound counts only if a certificate proves it: the `upper_bound` and the
//! `outcome` of a JSON solution are not taken at their word.

use std::io::Write;

use cyclepack::io::read_certificate;
use cyclepack::verify::check_certificate;

use crate::arguments::VerifyArguments;
use crate::failure::Failure;
use crate::output::Output;
use crate::{input, solve};

pub fn run(arguments: &VerifyArguments) -> Result<(), Failure> {
    let named = input::graph(&arguments.graph, Some(&arguments.solution), &arguments.reading)?;
    let count = input::packing(&arguments.solution, &named)?.len();
    let found = solve::cycles(count);
    let verdict = match &arguments.certificate {
        None => format!("valid: {found}"),
        Some(path) => {
            let checked =
                check_certificate(named.graph(), &read_certificate(path, &named)?, input::quoted_name(&named));
            match checked.map_err(|error| input::about(path, &error))? as usize {
                bound if bound == count => format!("optimal: {found}, and there cannot be more"),
                bound => format!("valid: {found}; the maximum is between {count} and {bound}"),
            }
        }
    };
    Output::whole(None, |out| writeln!(out, "{verdict}"))
}
