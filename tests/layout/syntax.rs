//! The names that one module defines, brings in and mentions, read off its syntax tree.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use proc_macro2::{Spacing, TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Attribute, ImplItem, Item, ItemUse, Meta, UseTree, Visibility};

/// A path as it is written, such as `["super", "lines", "Line"]`.
pub type Segments = Vec<String>;
/// An index into `Crate::modules`.
pub type ModuleId = usize;

#[derive(Default)]
pub struct Module {
    pub file: PathBuf,
    pub parent: Option<ModuleId>,
    pub children: BTreeMap<String, ModuleId>,
    pub items: BTreeSet<String>,
    pub macros: BTreeSet<String>,
    /// The names that `use` brings in, and what they stand for.
    pub aliases: Vec<(String, Segments)>,
    pub globs: Vec<Segments>,
    /// The paths in the code and in private `use` lines. A macro's name ends with `!`.
    pub mentions: BTreeSet<Segments>,
}

impl Module {
    fn add_use(&mut self, tree: &UseTree, mut path: Segments, is_private: bool) {
        let (name, alias) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.add_use(&step.tree, path, is_private);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.add_use(tree, path.clone(), is_private));
            }
            UseTree::Glob(_) => return self.globs.push(path),
            UseTree::Name(leaf) => (&leaf.ident, None),
            UseTree::Rename(leaf) => (&leaf.ident, Some(leaf.rename.to_string())),
        };
        path.extend((name != "self").then(|| name.to_string()));
        // A trait is used without being named again, so the `use` itself must count.
        self.mentions.extend(is_private.then(|| path.clone()));
        self.aliases.push((alias.unwrap_or_else(|| path[path.len() - 1].clone()), path));
    }

    /// The arguments of a macro have no syntax tree, so this takes whatever looks like a path.
    fn add_tokens(&mut self, tokens: TokenStream) {
        let tokens = Vec::from_iter(tokens);
        let is = |token: &TokenTree, mark| matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark);
        let (mut rest, mut path) = (&tokens[..], Segments::new());
        while let [first, others @ ..] = rest {
            rest = others;
            match (first, others) {
                (TokenTree::Group(group), _) => self.add_tokens(group.stream()),
                // A macro may define an item.
                (TokenTree::Ident(word), [TokenTree::Ident(name), ..]) if word == "enum" => {
                    self.items.insert(name.to_string());
                }
                (TokenTree::Punct(dot), [TokenTree::Ident(_), after @ ..]) if dot.as_char() == '.' => rest = after,
                (TokenTree::Punct(dot), [second, after @ ..]) if dot.spacing() == Spacing::Joint && is(second, '.') => {
                    rest = after;
                }
                (TokenTree::Ident(name), [a, b, TokenTree::Ident(_), ..]) if is(a, ':') && is(b, ':') => {
                    path.push(name.to_string());
                }
                (TokenTree::Ident(name), [bang, TokenTree::Group(_), ..]) if is(bang, '!') => {
                    path.clear();
                    self.mentions.insert(vec![format!("{name}!")]);
                }
                (TokenTree::Ident(name), _) => {
                    path.push(name.to_string());
                    self.mentions.insert(std::mem::take(&mut path));
                }
                _ => {}
            }
        }
    }
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &Item) {
        if is_for_tests(head(item).0) {
            return;
        }
        if let Item::Macro(definition) = item {
            self.macros.extend(definition.ident.as_ref().map(ToString::to_string));
        }
        visit::visit_item(self, item);
    }

    fn visit_impl_item(&mut self, item: &ImplItem) {
        let attributes = match item {
            ImplItem::Const(item) => &item.attrs[..],
            ImplItem::Fn(item) => &item.attrs,
            _ => &[],
        };
        if !is_for_tests(attributes) {
            visit::visit_impl_item(self, item);
        }
    }

    fn visit_item_use(&mut self, item: &ItemUse) {
        self.add_use(&item.tree, Segments::new(), matches!(item.vis, Visibility::Inherited));
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.leading_colon.is_none() {
            self.mentions.insert(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.mentions.extend(call.path.segments.last().map(|name| vec![format!("{}!", name.ident)]));
        self.add_tokens(call.tokens.clone());
    }

    fn visit_attribute(&mut self, attribute: &Attribute) {
        // Such as clap's `#[arg(value_parser = parse::seconds)]`.
        if let Meta::List(list) = &attribute.meta {
            self.add_tokens(list.tokens.clone());
        }
    }
}

/// The attributes of an item, and the name that it defines.
pub fn head(item: &Item) -> (&[Attribute], Option<&syn::Ident>) {
    match item {
        Item::Const(item) => (&item.attrs, Some(&item.ident)),
        Item::Enum(item) => (&item.attrs, Some(&item.ident)),
        Item::Fn(item) => (&item.attrs, Some(&item.sig.ident)),
        Item::Static(item) => (&item.attrs, Some(&item.ident)),
        Item::Struct(item) => (&item.attrs, Some(&item.ident)),
        Item::Trait(item) => (&item.attrs, Some(&item.ident)),
        Item::Type(item) => (&item.attrs, Some(&item.ident)),
        Item::Union(item) => (&item.attrs, Some(&item.ident)),
        Item::Impl(item) => (&item.attrs, None),
        Item::Macro(item) => (&item.attrs, None),
        Item::Mod(item) => (&item.attrs, None),
        Item::Use(item) => (&item.attrs, None),
        _ => (&[], None),
    }
}

pub fn is_for_tests(attributes: &[Attribute]) -> bool {
    let lists = attributes.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    lists.into_iter().any(|list| list.path.is_ident("cfg") && list.tokens.to_string() == "test")
}
