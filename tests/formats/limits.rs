//! Size limits, and stopping a read.

use std::io::{self, ErrorKind, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use cyclepack::Error;
use cyclepack::io::{Format, ReadOptions};

use crate::{assert_refuses, edges, options, read, read_with};

#[test]
fn a_header_past_the_limits_is_refused_at_once() {
    let headers = [
        (Format::Pace, "p tw 1000000001 0\n"),
        (Format::Dimacs, "p edge 1 99999999999999999999999\n"),
        (Format::Metis, "4294967297 1\n"),
        (Format::MatrixMarket, "3 3 4294967297\n"),
        (Format::Sparse6, ":~~~~~~~~\n"),
    ];
    for (format, text) in headers {
        assert!(matches!(read_with(&options(format), text), Err(Error::TooLarge(_))), "{text}");
    }
}

#[test]
fn a_header_that_promises_much_is_held_to_it() {
    assert_refuses(&ReadOptions::new(), &[("p tw 1000000000 1000000000\n1 2\n", "truncated")]);
    assert_refuses(&options(Format::Metis), &[("1000000000 1000000000\n2\n1\n", "truncated")]);
    assert_eq!(edges(&read("p edge 1000000000 3\ne 9 1000000000\ne 1 2\ne 1000000000 9\n")), "9-1000000000 1-2");
}

/// Calls a function for each read.
struct Source<F>(F);

impl<F: FnMut(&mut [u8]) -> io::Result<usize>> Read for Source<F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0(buffer)
    }
}

#[test]
fn the_cancel_flag_ends_an_endless_file() {
    let (flag, mut reads) = (Arc::new(AtomicBool::new(false)), 0);
    let endless = Source(|buffer: &mut [u8]| {
        reads += 1;
        flag.store(reads >= 100, Ordering::Relaxed);
        (&b"1 2\n"[..]).read(buffer)
    });
    let graphs = ReadOptions::new().set_cancel_flag(Some(flag.clone())).open_reader(endless, "file");
    assert_eq!(graphs.and_then(|graphs| graphs.only()).err(), Some(Error::Interrupted));
    assert_eq!(reads, 100);
}

#[test]
fn the_time_limit_ends_a_silent_stream() {
    let silent = Source(|_: &mut [u8]| Err(ErrorKind::Interrupted.into()));
    let graphs = ReadOptions::new().set_time_limit(Some(Duration::from_millis(5))).open_reader(silent, "file");
    assert_eq!(graphs.err(), Some(Error::Interrupted));
}

#[test]
fn a_failed_read_is_no_end_of_file() {
    let failing = b"a b\nb c\nc a\n".chain(Source(|_: &mut [u8]| Err(io::Error::other("cable cut"))));
    let graphs = ReadOptions::new().open_reader(failing, "file").and_then(|graphs| graphs.only());
    assert_eq!(graphs.err(), Some(Error::Io("cannot read file: cable cut".into())));
}

/// Numbers saturate when they are read, so any sum with one may overflow, and tests check for that.
#[test]
fn a_huge_number_in_any_place_is_read_or_refused() {
    let files = [
        "3 3 \n1 2 \n2 3 \n3 1 \n",
        "p tw 3 2 \n1 2 \n2 3 \n",
        "p edge 3 2 \nn 1 5 \ne 1 2 \ne 2 3 \n",
        "3 2 111 1 \n1 1 2 1 \n1 1 1 1 3 1 \n1 1 2 1 \n",
        "%%MatrixMarket matrix coordinate real general\n 3 3 2 \n 2 1 1 \n 3 1 1 \n",
        "id , from , to\n 1 , 1 , 2 \n 2 , 2 , 3 \n",
    ];
    for words in files.map(|file| file.split(' ').collect::<Vec<_>>()) {
        for (place, huge) in
            (0..words.len()).flat_map(|place| ["4294967295", "99999999999999999999999"].map(|huge| (place, huge)))
        {
            let mut changed = words.clone();
            changed[place] = huge;
            let ending = read_with(&ReadOptions::new(), changed.join(" "));
            assert!(matches!(ending, Ok(_) | Err(Error::Parse(_) | Error::TooLarge(_))), "{changed:?}");
        }
    }
    assert_eq!(edges(&read("3 99999999999999999999999")), "3-99999999999999999999999");
}

#[test]
fn many_names_are_numbered_by_their_first_mention() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut name = || format!("{}{}", ["v", "", "a_longer_name_"][rng.usize(..3)], rng.u32(..9000));
    let pairs: Vec<_> = (0..30_011).map(|_| [name(), name()]).collect();
    let (mut seen, mut names) = (std::collections::HashSet::new(), pairs.concat());
    names.retain(|name| seen.insert(name.clone()));
    // Every 97th edge is written in a way that needs its ends at once.
    for [head, usual, rare, tail] in [
        ["", "@ $\n", "\"@\" $\n", ""],
        ["source,target\n", "@,$\n", "\n@,$\n", ""],
        ["", "@ pp $\n", "@\n@ pp $\n", ""],
        ["graph {", "@ -- $;", "@ -- { $ };", "}"],
        [
            "graph [",
            " edge [ source \"@\" target \"$\" ]",
            " node [ id \"@\" ] edge [ source \"@\" target \"$\" ]",
            "]",
        ],
        ["{\"nodes\":[],\"links\":[", "[\"@\",\"$\"],", "[\"@\",\"$\"],", "]}"],
    ] {
        let line = |(index, [u, v]): (usize, &[String; 2])| {
            if index % 97 == 96 { rare } else { usual }.replace('@', u).replace('$', v)
        };
        let body: String = pairs.iter().enumerate().map(line).collect();
        let named = read(format!("{head}{}{tail}", body.trim_end_matches(',')));
        let name = |vertex| named.name(vertex).unwrap();
        assert!((0..named.graph().vertex_count()).map(name).eq(names.iter().cloned()), "{usual}");
        assert!(named.graph().edges().iter().map(|ends| ends.map(name)).eq(pairs.iter().cloned()), "{usual}");
    }
}
