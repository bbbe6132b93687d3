//! Walks through the elements of an XML file, for GraphML and GEXF.
//!
//! Only XML's five own entities and character references are expanded. A document type is passed
//! over, so nothing is ever fetched, and a file that uses an entity of its own is refused.

use std::borrow::Cow;
use std::ops::ControlFlow;

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::error::Result;
use crate::io::text::bytes::{Bytes, check_depth};
use crate::io::text::flaw::Flaw;
use crate::io::text::lines::{Lines, excerpt};

/// Each name with a prefix is compared with all of them.
const MOST_PREFIXES: usize = 32;

/// A start tag.
pub(super) struct Element<'e> {
    tag: &'e BytesStart<'e>,
    /// The prefixes that the root binds to other namespaces than its own.
    foreign: &'e [String],
    /// The line on which it ends, if the visitor needs that.
    pub(super) line: u64,
}

impl Element<'_> {
    /// The name without its prefix, unless that is foreign: yEd's `y:node` is no `node`.
    pub(super) fn name(&self) -> &str {
        let name = self.tag.name().into_inner();
        match name.split_once(':') {
            Some((prefix, local)) if !self.foreign.iter().any(|foreign| foreign == prefix) => local,
            _ => name,
        }
    }

    /// The values of the attributes with these names.
    pub(super) fn attributes<const N: usize>(&self, names: [&str; N]) -> Result<[Option<Cow<'_, str>>; N], Flaw> {
        let mut values = [const { None }; N];
        for attribute in self.tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(malformed)?;
            if let Some(index) = names.iter().position(|&name| name == attribute.key.into_inner())
                && values[index]
                    .replace(attribute.normalized_value(XmlVersion::Implicit1_0).map_err(malformed)?)
                    .is_some()
            {
                return Err(format!("a <{}> has the attribute {} twice", self.name(), names[index]).into());
            }
        }
        Ok(values)
    }

    /// `value`, which is that of the attribute `name` and must be there.
    pub(super) fn needs<'v>(&self, name: &str, value: &'v Option<Cow<'_, str>>) -> Result<&'v [u8], Flaw> {
        value.as_deref().map(str::as_bytes).ok_or_else(|| format!("a <{}> has no {name}", self.name()).into())
    }
}

/// The first prefixes that `root` binds to other namespaces than its own and those of the site `home`.
fn foreign_prefixes(root: &BytesStart<'_>, home: &str) -> Vec<String> {
    let bindings = || {
        let mut attributes = root.attributes();
        attributes.with_checks(false);
        attributes.map_while(Result::ok).filter_map(|attribute| {
            let prefix = attribute.key.into_inner().strip_prefix("xmlns")?;
            Some((prefix.trim_start_matches(':'), attribute.value))
        })
    };
    let own_prefix = root.name().into_inner().split_once(':').map_or("", |(prefix, _)| prefix);
    let own = bindings().find(|&(prefix, _)| prefix == own_prefix).map(|(_, namespace)| namespace);
    let foreign = bindings().filter(|(_, namespace)| Some(namespace) != own.as_ref() && !namespace.contains(home));
    foreign.take(MOST_PREFIXES).map(|(prefix, _)| prefix.into()).collect()
}

fn malformed(error: impl Into<quick_xml::Error>) -> Flaw {
    let error = error.into();
    let advice = match error {
        quick_xml::Error::Encoding(_) => "; see --encoding",
        quick_xml::Error::Escape(_) => "; entities that a file defines are not expanded",
        _ => "",
    };
    let cause: String = error.to_string().chars().take(200).collect();
    format!("the XML is malformed or truncated: {}{advice}", cause.replace(char::is_control, " ")).into()
}

/// What a format makes of the elements.
pub(super) trait Visitor {
    /// What an element is to the format.
    type Place: Copy;
    /// The site that the namespaces of the format name.
    const HOME: &str;

    /// `parent` is `None` for the root.
    fn open(
        &mut self,
        parent: Option<Self::Place>,
        element: &Element<'_>,
    ) -> Result<ControlFlow<(), Self::Place>, Flaw>;

    fn needs_lines(&self) -> bool {
        false
    }

    /// A piece of the text within an element.
    fn text(&mut self, _: Self::Place, _: &str) {}

    fn close(&mut self, _: Self::Place) {}
}

/// Shows `visitor` the whole file, or as much as it wants.
pub(super) fn walk(lines: &mut Lines<'_>, visitor: &mut impl Visitor) -> Result<()> {
    let mut reader = Reader::from_reader(Bytes::new(lines));
    reader.config_mut().expand_empty_elements = true;
    let ending = walk_events(&mut reader, visitor);
    let mut bytes = reader.into_inner();
    ending.map_err(|flaw| {
        let flaw = bytes.failure().unwrap_or(flaw);
        bytes.error(flaw)
    })
}

fn walk_events<V: Visitor>(reader: &mut Reader<Bytes<'_, '_>>, visitor: &mut V) -> Result<(), Flaw> {
    let (mut buffer, mut places, mut foreign, mut has_root) = (Vec::new(), Vec::new(), Vec::new(), false);
    loop {
        buffer.clear();
        reader.get_mut().begin_token();
        let place: Option<V::Place> = places.last().copied();
        match (reader.read_event_into(&mut buffer).map_err(malformed)?, place) {
            (Event::Start(_), None) if has_root => return Err(Flaw::several_graphs()),
            (Event::Start(start), _) => {
                check_depth(places.len())?;
                if !has_root {
                    foreign = foreign_prefixes(&start, V::HOME);
                }
                let line = if visitor.needs_lines() { reader.get_mut().line() } else { 0 };
                let element = Element { tag: &start, foreign: &foreign, line };
                let ControlFlow::Continue(own) = visitor.open(place, &element)? else { return Ok(()) };
                places.push(own);
                has_root = true;
            }
            (Event::End(_), Some(place)) => {
                visitor.close(place);
                places.pop();
            }
            (Event::Text(text), Some(place)) => visitor.text(place, &text),
            (Event::CData(text), Some(place)) => visitor.text(place, &text),
            (Event::GeneralRef(name), Some(place)) => {
                match (name.resolve_char_ref().map_err(malformed)?, resolve_xml_entity(&name)) {
                    (Some(letter), _) => visitor.text(place, letter.encode_utf8(&mut [0; 4])),
                    (_, Some(text)) => visitor.text(place, text),
                    _ => {
                        return Err(format!(
                            "the entity {} is not one of XML's own, and is not expanded",
                            excerpt(name.as_bytes())
                        )
                        .into());
                    }
                }
            }
            (Event::Eof, None) if has_root => return Ok(()),
            (Event::Eof, None) => return Err("there is no XML element".into()),
            (Event::Eof, Some(_)) => return Err(Flaw::truncated("an element")),
            _ => {}
        }
    }
}

/// The name of the first element, or its first 60 characters.
pub(crate) fn root(lines: &mut Lines<'_>) -> Result<String> {
    struct Root(String);
    impl Visitor for Root {
        const HOME: &str = "";
        type Place = ();

        fn open(&mut self, _: Option<()>, element: &Element<'_>) -> Result<ControlFlow<()>, Flaw> {
            self.0 = element.name().chars().take(60).collect();
            Ok(ControlFlow::Break(()))
        }
    }
    let mut root = Root(String::new());
    walk(lines, &mut root).map(|()| root.0)
}
