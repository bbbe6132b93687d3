//! Names are text, so two spellings are two vertices. But some differences cannot be seen, or are
//! left by a spreadsheet, and then the user is told.

use unicode_normalization::UnicodeNormalization;

use super::names::NameList;
use crate::error::Result;
use crate::graph::Vertex;
use crate::io::text::lines::excerpt;
use crate::runtime::Ticker;

/// Longer names are not compared.
const LONGEST: usize = 256;

/// `name` with its accents composed, and decomposed as macOS writes them.
pub(super) fn unicode_forms(name: &str) -> impl Iterator<Item = String> {
    let forms = (name.len() <= LONGEST && !name.is_ascii()).then(|| [name.nfc().collect(), name.nfd().collect()]);
    forms.into_iter().flatten()
}

/// The usual spelling of `name`, if that may be another: `7` for `7.0`, composed accents, and one
/// plain space between words.
fn usual(name: &[u8]) -> Option<String> {
    if let Some(digits) = name.strip_suffix(b".0").filter(|digits| digits.iter().all(u8::is_ascii_digit)) {
        return String::from_utf8(digits.into()).ok();
    }
    name.iter().any(|&byte| byte == b' ' || !byte.is_ascii()).then_some(())?;
    let name = str::from_utf8(name).ok().filter(|name| !name.is_ascii() || name.contains("  "))?;
    Some(name.split_whitespace().collect::<Vec<_>>().join(" ").nfc().collect())
}

/// A sentence on the first two names that differ only in spelling.
pub(crate) fn lookalikes(names: &NameList, ticker: &mut Ticker<'_>) -> Result<Option<String>> {
    for vertex in 0..names.len() as Vertex {
        let name = names.get(vertex);
        ticker.tick(1 + name.len())?;
        if name.len() <= LONGEST
            && let Some(usual) = usual(name).filter(|usual| usual.as_bytes() != name)
            && names.find(usual.as_bytes()).is_some()
        {
            return Ok(Some(format!(
                "{} and {} look alike, but are two vertices",
                excerpt(usual.as_bytes()),
                excerpt(name)
            )));
        }
    }
    Ok(None)
}
