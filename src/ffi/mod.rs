//! The C API: translation only, no algorithms.
//!
//! cbindgen turns the `pub` items below, with their doc comments, into `include/cyclepack.h`, so
//! those comments speak C. Functions appear there in the order of the modules here. Each trusts
//! its caller to keep the conventions at the top of the header, and checks all that can be checked.
#![allow(unsafe_code, non_camel_case_types, reason = "this is the boundary with C, and uses its names")]

/// cbindgen:ignore
mod aliases;
mod boundary;
mod fractional_view;
mod host;
mod listing;
mod routes;
mod status;
mod text;
mod user_data;
mod weights;

mod version;

mod codes;

mod graph;

mod exchange;

mod shared_object;
mod solver;

mod result;

mod fractional;

mod reader;

mod table;

mod verify;

mod picture;

mod certificate;

mod reduction;

mod division;

mod parts;

mod findings;
mod stage;
mod task;

mod plugin;
