//! The command, run as a user runs it.

#[path = "../support/command.rs"]
mod command;
mod draw;
mod embedding;
mod exchanges;
mod options;
mod solve;
mod streams;
#[path = "../support/mod.rs"]
mod support;
mod tables;
mod variants;

use command::*;
