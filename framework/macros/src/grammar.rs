//! A language's grammar, as the macros see it.

use heck::ToSnakeCase;
use quote::format_ident;
use syn::{ExprClosure, Ident, LitStr, Type};

/// Every nonterminal of a language, inherited or not. The first is the root.
#[derive(Clone)]
pub struct Grammar {
    pub name: Ident,
    pub legend: String,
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
}

#[derive(Clone)]
pub struct Field {
    pub name: Ident,
    pub shape: Shape,
    /// A nonterminal, or else a Rust type that is a terminal.
    pub symbol: Ident,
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
    /// `test`, or `arguments % ","`
    Field(Ident, Option<LitStr>),
    /// `[ … ]`
    Optional(Vec<Item>),
    /// `{ … }`
    Indent(Vec<Item>),
    /// `/`
    Newline,
    /// `~`
    Glue,
}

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

    pub fn is_child(&self, field: &Field) -> bool {
        self.index_of(&field.symbol).is_some()
    }

    /// The terminal types that the fields name, each once.
    pub fn terminals(&self) -> Vec<&Ident> {
        let mut terminals = Vec::new();
        for field in self.productions().flat_map(|(_, production)| &production.fields) {
            if !self.is_child(field) && !terminals.contains(&&field.symbol) {
                terminals.push(&field.symbol);
            }
        }
        terminals
    }
}

impl Nonterminal {
    pub fn production(&self, name: &Ident) -> Option<&Production> {
        self.productions.iter().find(|production| production.name == *name)
    }

    /// `Stmt::While`, or `Program` for a struct.
    pub fn path_of(&self, production: &Production) -> proc_macro2::TokenStream {
        let (nonterminal, variant) = (&self.name, &production.name);
        if self.record {
            quote::quote!(#nonterminal)
        } else {
            quote::quote!(#nonterminal::#variant)
        }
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
}

impl Field {
    /// Wraps `element` in this field's `Option` or `Vec`.
    pub fn shaped(&self, element: impl quote::ToTokens) -> proc_macro2::TokenStream {
        match self.shape {
            Shape::One => quote::quote!(#element),
            Shape::Optional => quote::quote!(Option<#element>),
            Shape::List => quote::quote!(Vec<#element>),
        }
    }
}

/// The fields that a notation names, in order.
pub fn fields_in(notation: &[Item]) -> Vec<&Ident> {
    (notation.iter())
        .flat_map(|item| match item {
            Item::Field(name, _) => vec![name],
            Item::Optional(items) | Item::Indent(items) => fields_in(items),
            Item::Word(_) | Item::Newline | Item::Glue => Vec::new(),
        })
        .collect()
}

/// Whether a terminal is one of Rust's own integer types.
pub fn is_primitive(symbol: &Ident) -> bool {
    ["i32", "i64", "u32", "u64", "usize"].iter().any(|primitive| symbol == primitive)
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
