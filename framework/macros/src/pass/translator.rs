//! Recognises the methods that translate a nonterminal.

use syn::{Expr, ExprMatch, FnArg, Ident, ImplItemFn, Pat, ReturnType, Stmt, Type};

use crate::grammar::{Nonterminal, id_type, method_name};

/// A method that is named after a nonterminal, and starts `(&mut self, cx, node, …)`.
pub struct Translator {
    pub this: syn::token::SelfValue,
    pub cx: Ident,
    pub node: Ident,
    /// Whether it takes nothing more and returns the same nonterminal, as a generated one would.
    /// Only then can generated cases stand in it, or call it.
    pub regular: bool,
}

impl Translator {
    pub fn of(method: &ImplItemFn, nonterminal: &Nonterminal) -> Option<Self> {
        let signature = &method.sig;
        if signature.ident != method_name(&nonterminal.name) {
            return None;
        }
        let mut names = signature.inputs.iter().skip(1).map(name_of);
        let (cx, node) = (names.next()??, names.next()??);
        let returns_same = matches!(&signature.output, ReturnType::Type(_, ty)
            if last_name(ty) == Some(&id_type(&nonterminal.name)));
        let regular = returns_same && signature.inputs.len() == 3;
        Some(Self { this: signature.receiver()?.self_token, cx, node, regular })
    }

    /// Makes nodes that the method builds inherit the position of the node it translates.
    pub fn wrap(&self, method: &mut ImplItemFn) {
        let Self { cx, node, .. } = self;
        let (output, body) = (&method.sig.output, &method.block);
        method.block = syn::parse_quote!({ #cx.visit(#node, || #output #body) });
    }

    /// Makes the method give the copy of its node, where a sweep has made one.
    pub fn prefer_swept(&self, method: &mut ImplItemFn) {
        let Self { cx, node, .. } = self;
        let shortcut = syn::parse_quote!(if let Some(__copy) = #cx.swept(#node) { return __copy; });
        method.block.stmts.insert(0, shortcut);
    }
}

/// The `match` that a method ends in.
pub fn final_match(method: &mut ImplItemFn) -> Option<&mut ExprMatch> {
    match method.block.stmts.last_mut()? {
        Stmt::Expr(Expr::Match(cases), None) => Some(cases),
        _ => None,
    }
}

fn name_of(parameter: &FnArg) -> Option<Ident> {
    let FnArg::Typed(parameter) = parameter else { return None };
    let Pat::Ident(binding) = &*parameter.pat else { return None };
    Some(binding.ident.clone())
}

fn last_name(ty: &Type) -> Option<&Ident> {
    let Type::Path(ty) = ty else { return None };
    ty.path.segments.last().map(|segment| &segment.ident)
}
