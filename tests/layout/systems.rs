//! Only `src/platform/` and `tests/platform/` ask which system or processor they are built for.

use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};

/// In a `cfg` or after `std::os`, these name a system. So do all that begin with `target_`.
const SYSTEMS: [&str; 4] = ["unix", "windows", "linux", "fd"];
const CONDITIONS: [&str; 3] = ["cfg", "cfg_attr", "cfg_select"];

fn asks_for_a_system(tokens: TokenStream, is_in_condition: bool) -> bool {
    let mut last_word = String::new();
    tokens.into_iter().any(|token| match token {
        TokenTree::Group(group) => {
            asks_for_a_system(group.stream(), is_in_condition || CONDITIONS.contains(&&*last_word))
        }
        TokenTree::Ident(word) => {
            let is_asking = is_in_condition || last_word == "os";
            last_word = word.to_string();
            is_asking && (SYSTEMS.contains(&&*last_word) || last_word.starts_with("target_"))
        }
        _ => false,
    })
}

fn files_that_ask(path: &Path) -> Vec<PathBuf> {
    if path.is_dir() && !path.ends_with("platform") {
        return fs::read_dir(path).unwrap().flat_map(|entry| files_that_ask(&entry.unwrap().path())).collect();
    }
    let is_code = path.extension().is_some_and(|extension| extension == "rs");
    let asks = is_code && asks_for_a_system(fs::read_to_string(path).unwrap().parse().unwrap(), false);
    Vec::from_iter(asks.then(|| path.to_owned()))
}

#[test]
fn no_other_folder_asks_for_a_system() {
    for folder in ["src", "tests", "benches", "examples"] {
        assert_eq!(files_that_ask(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)), [] as [PathBuf; 0]);
    }
}

#[test]
fn each_way_to_ask_is_seen() {
    let asks = |code: &str| asks_for_a_system(code.parse().unwrap(), false);
    assert!(asks("#[cfg(not(unix))] fn f() {}") && asks("fn f() { cfg!(target_os = \"linux\"); }"));
    assert!(asks("use std::os::unix::fs;") && asks("cfg_select! { windows => {} }"));
    assert!(!asks("#[cfg(test)] fn f(list: &[u8]) { list.windows(2); }"));
}
