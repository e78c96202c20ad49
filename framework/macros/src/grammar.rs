//! A language's grammar, as the macros see it.

use heck::ToSnakeCase;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{ExprClosure, Ident, LitStr, Type};

/// Every nonterminal of a language, inherited or not. The first is the root.
#[derive(Clone)]
pub struct Grammar {
    pub name: Ident,
    pub legend: String,
    pub s_expressions: bool,
    pub width: Option<usize>,
    /// Whether it names an interpreter of its own, and so has no meanings.
    pub is_interpreted: bool,
    pub nonterminals: Vec<Nonterminal>,
}

#[derive(Clone)]
pub struct Nonterminal {
    pub docs: Vec<String>,
    pub name: Ident,
    /// Whether it is a struct: one production, of the same name.
    pub record: bool,
    /// What its meanings build, unless that is inherited.
    pub meaning: Option<Type>,
    pub productions: Vec<Production>,
}

#[derive(Clone)]
pub struct Production {
    pub docs: Vec<String>,
    pub name: Ident,
    pub precedence: u8,
    pub fields: Vec<Field>,
    pub notation: Vec<Item>,
    /// Its meaning, unless that is inherited.
    pub meaning: Option<ExprClosure>,
    pub is_inherited: bool,
}

#[derive(Clone)]
pub struct Field {
    pub name: Ident,
    pub shape: Shape,
    /// One, or the parts of a tuple. Each is a nonterminal, or else a Rust type that is a terminal.
    pub symbols: Vec<Ident>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    One,
    Optional,
    List,
}

/// One piece of a notation.
#[derive(Clone)]
pub enum Item {
    /// `"while"`
    Word(LitStr),
    Field(Shown),
    /// `[ … ]`
    Optional(Vec<Item>),
    /// `{ … }`
    Indent(Vec<Item>),
    /// `/`
    Newline,
    /// `|`
    Break,
    /// `~`
    Glue,
}

/// `test`, `arguments % ","` or `bindings("[" _ _ "]")`. Each `_` is a field too: `_0`, `_1`, …
#[derive(Clone)]
pub struct Shown {
    pub name: Ident,
    /// The notation of each tuple.
    pub each: Option<Vec<Item>>,
    pub separator: Option<LitStr>,
}

/// The separator that leaves an empty line between the items of a list.
pub const BLANK_LINE: &str = "\n";
/// The one that leaves only a space.
pub const SPACE: &str = " ";

impl Grammar {
    pub fn index_of(&self, name: &Ident) -> Option<usize> {
        self.nonterminals.iter().position(|nonterminal| nonterminal.name == *name)
    }

    pub fn nonterminal(&self, name: &Ident) -> Option<&Nonterminal> {
        self.index_of(name).map(|index| &self.nonterminals[index])
    }

    pub fn productions(&self) -> impl Iterator<Item = (&Nonterminal, &Production)> {
        self.nonterminals.iter().flat_map(|n| n.productions.iter().map(move |p| (n, p)))
    }

    pub fn is_child(&self, symbol: &Ident) -> bool {
        self.index_of(symbol).is_some()
    }

    /// The terminal types that the fields name, each once.
    pub fn terminals(&self) -> Vec<&Ident> {
        let mut terminals = Vec::new();
        for symbol in self.productions().flat_map(|(_, production)| production.symbols()) {
            if !self.is_child(symbol) && !terminals.contains(&symbol) {
                terminals.push(symbol);
            }
        }
        terminals
    }

    /// The nonterminals below `top`. The walk goes on only through those that `enters` picks.
    pub fn below<'a>(
        &'a self,
        top: &'a Nonterminal,
        enters: impl Fn(&Nonterminal) -> bool,
    ) -> Vec<&'a Nonterminal> {
        let (mut found, mut waiting) = (Vec::<&Nonterminal>::new(), vec![top]);
        while let Some(owner) = waiting.pop() {
            let symbols = owner.productions.iter().flat_map(Production::symbols);
            for child in symbols.filter_map(|symbol| self.nonterminal(symbol)) {
                if found.iter().all(|known| known.name != child.name) {
                    found.push(child);
                    waiting.extend(enters(child).then_some(child));
                }
            }
        }
        found
    }

    /// A word as the reader sees it: among S-expressions, a square bracket is a round one.
    pub fn token(&self, word: &str) -> String {
        match word {
            "[" if self.s_expressions => "(".to_owned(),
            "]" if self.s_expressions => ")".to_owned(),
            _ => word.to_owned(),
        }
    }
}

impl Nonterminal {
    pub fn production(&self, name: &Ident) -> Option<&Production> {
        self.productions.iter().find(|production| production.name == *name)
    }

    /// `Stmt::While`, or `Program` for a struct.
    pub fn path_of(&self, production: &Production) -> TokenStream {
        let (nonterminal, variant) = (&self.name, &production.name);
        if self.record { quote!(#nonterminal) } else { quote!(#nonterminal::#variant) }
    }

    /// The same path, for messages.
    pub fn title_of(&self, production: &Production) -> String {
        self.path_of(production).to_string().replace(' ', "")
    }
}

impl Production {
    pub fn field(&self, name: &Ident) -> Option<&Field> {
        self.fields.iter().find(|field| field.name == *name)
    }

    pub fn field_names(&self) -> Vec<&Ident> {
        self.fields.iter().map(|field| &field.name).collect()
    }

    pub fn symbols(&self) -> impl Iterator<Item = &Ident> {
        self.fields.iter().flat_map(|field| &field.symbols)
    }

    /// Every item of its notation, nested or not.
    pub fn items(&self) -> Vec<&Item> {
        let mut items: Vec<&Item> = self.notation.iter().collect();
        for next in 0.. {
            match items.get(next) {
                Some(Item::Optional(inner) | Item::Indent(inner)) => items.extend(inner),
                Some(Item::Field(Shown { each, .. })) => items.extend(each.iter().flatten()),
                Some(_) => {}
                None => break,
            }
        }
        items
    }
}

impl Field {
    /// Its type, in which `part` writes each symbol.
    pub fn ty<T: ToTokens>(&self, part: impl Fn(&Ident) -> T) -> TokenStream {
        let element = self.element(part);
        match self.shape {
            Shape::One => element,
            Shape::Optional => quote!(Option<#element>),
            Shape::List => quote!(Vec<#element>),
        }
    }

    /// The same without its `Option` or `Vec`.
    pub fn element<T: ToTokens>(&self, part: impl Fn(&Ident) -> T) -> TokenStream {
        tuple_or_only(self.symbols.iter().map(part).collect())
    }

    /// Its tuple as a production of its own, if it has one. Unless told, that prints as `[a b]`.
    pub fn tuple(&self, shown: &Shown) -> Option<Production> {
        let part = |(index, symbol): (usize, &Ident)| Field {
            name: part_name(index, shown.name.span()),
            shape: Shape::One,
            symbols: vec![symbol.clone()],
        };
        let fields: Vec<Field> = self.symbols.iter().enumerate().map(part).collect();
        let usual = || {
            let [open, close] =
                ["[", "]"].map(|word| Item::Word(LitStr::new(word, shown.name.span())));
            let parts = fields.iter().map(|field| Item::Field(Shown::plain(field.name.clone())));
            [open].into_iter().chain(parts).chain([close]).collect()
        };
        let notation = (fields.len() > 1).then(|| shown.each.clone().unwrap_or_else(usual))?;
        let (docs, name) = (Vec::new(), shown.name.clone());
        Some(Production {
            docs,
            name,
            precedence: 0,
            fields,
            notation,
            meaning: None,
            is_inherited: false,
        })
    }
}

impl Shown {
    pub fn plain(name: Ident) -> Self {
        Self { name, each: None, separator: None }
    }

    /// The separator, unless that is only layout.
    pub fn separating_word(&self) -> Option<&LitStr> {
        self.separator.as_ref().filter(|it| ![BLANK_LINE, SPACE].contains(&it.value().as_str()))
    }
}

/// `(a, b)` for several parts, and `a` for one.
pub fn tuple_or_only(parts: Vec<impl ToTokens>) -> TokenStream {
    if let [only] = &parts[..] { only.to_token_stream() } else { quote!((#(#parts),*)) }
}

pub fn part_name(index: usize, span: Span) -> Ident {
    format_ident!("_{index}", span = span)
}

/// The fields that a notation names, in order.
pub fn fields_in(notation: &[Item]) -> Vec<&Ident> {
    (notation.iter())
        .flat_map(|item| match item {
            Item::Field(shown) => vec![&shown.name],
            Item::Optional(items) | Item::Indent(items) => fields_in(items),
            Item::Word(_) | Item::Newline | Item::Break | Item::Glue => Vec::new(),
        })
        .collect()
}

/// Whether a terminal is one of Rust's own integer types.
pub fn is_primitive(symbol: &Ident) -> bool {
    ["i32", "i64", "u32", "u64", "usize"].iter().any(|primitive| symbol == primitive)
}

/// Whether a terminal is spelt as a number.
pub fn is_number(symbol: &Ident) -> bool {
    is_primitive(symbol) || symbol == "Int"
}

/// Whether a terminal may be spelt with keywords and symbols. A macro sees only its name.
pub fn may_have_words(symbol: &Ident) -> bool {
    !(is_number(symbol) || symbol == "Name" || symbol == "Text")
}

/// Whether a builder takes anything that converts into this terminal.
pub fn converts(symbol: &Ident) -> bool {
    ["Int", "Name", "Text"].iter().any(|known| symbol == known)
}

/// `StmtId` for `Stmt`.
pub fn id_type(nonterminal: &Ident) -> Ident {
    format_ident!("{nonterminal}Id")
}

/// `exit_when` for `ExitWhen`, and `if_` for `If`.
pub fn method_name(name: &Ident) -> Ident {
    let snake = name.to_string().to_snake_case();
    let is_keyword = syn::parse_str::<Ident>(&snake).is_err();
    format_ident!("{snake}{}", if is_keyword { "_" } else { "" })
}

/// Names in backticks, with commas between them.
pub fn listed<'a>(names: impl IntoIterator<Item = &'a Ident>) -> String {
    names.into_iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
}

/// Whether one word may be a slip of the fingers for the other.
pub fn is_near(typed: &str, meant: &str) -> bool {
    strsim::osa_distance(typed, meant) <= meant.len().div_ceil(4)
}
