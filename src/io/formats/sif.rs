//! SIF, the simple format of Cytoscape: `a relation b c` joins a to b and to c, and a name alone is
//! a vertex. If the file has a tab, only tabs separate, so that names may hold spaces.

use super::arrows;
use crate::error::Result;
use crate::io::draft::{Draft, Evidence, Intake, Sign, Way};
use crate::io::text::lines::{Line, Lines, excerpt, trim};

/// The lines in which the first tab is looked for.
const TAB_LINES: u64 = 1 << 16;

pub(crate) fn has_tabs(lines: &mut Lines<'_>) -> Result<bool> {
    while let Some(line) = lines.next()?.filter(|line| line.number <= TAB_LINES) {
        if line.text.contains(&b'\t') {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The words of a line. SIF has no comments, but people write them: `# ` opens one.
pub(crate) fn words<'a>(line: &Line<'a>, has_tabs: bool) -> impl Iterator<Item = &'a [u8]> + use<'a> {
    let text = if matches!(line.text, [b'#'] | [b'#', b' ' | b'#', ..]) { &[] } else { line.text };
    text.split(move |&byte| byte == if has_tabs { b'\t' } else { b' ' }).map(trim).filter(|word| !word.is_empty())
}

pub(crate) fn read(lines: &mut Lines<'_>) -> Result<Draft> {
    let (has_tabs, mut edges) = (lines.peek(has_tabs)?, Intake::default());
    let mut evidence = Evidence::default();
    while let Some(line) = lines.next()? {
        if !has_tabs && line.text.contains(&b'\t') {
            return Err(
                line.fault("the first tab of the file comes this late, so it is unclear whether spaces separate names")
            );
        }
        let mut words = words(&line, has_tabs).peekable();
        let Some(source) = words.next() else { continue };
        let relation = words.next();
        if relation.is_some() && words.peek().is_none() {
            return Err(line
                .fault(format_args!("a relation needs a name on each side, but the line is {}", excerpt(line.text))));
        }
        let (known, way) =
            (edges.edge_count(), relation.map(arrows::way).filter(|way| way.has_head()).unwrap_or(Way::Unsaid));
        edges.add_star(&line, source, words)?;
        (known..edges.edge_count()).for_each(|index| evidence.show(index, way, Sign::Relations));
    }
    Ok(Draft { evidence, ..edges.finish().into_draft() })
}
