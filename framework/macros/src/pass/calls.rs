//! Chooses the method that a generated case calls for each child, and plans those that are missing.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::{Ident, Type};

use super::method::{Extra, Gives, Method};
use crate::grammar::{Grammar, Nonterminal, method_name};

/// The methods of one pass.
pub struct Methods<'a> {
    pub from: &'a Grammar,
    pub to: &'a Grammar,
    /// Those that the user wrote, and then those that are written if something calls them.
    pub all: Vec<Method<'a>>,
}

/// The method in which a call stands, and the variables that it has declared by then.
#[derive(Clone)]
pub struct Caller<'a> {
    pub method: Method<'a>,
    pub locals: Vec<Ident>,
}

/// A call that lacks only its node.
pub struct Call {
    path: TokenStream,
    cx: Ident,
    extras: Vec<TokenStream>,
    pub has_second: bool,
}

impl Call {
    pub fn on(&self, node: impl ToTokens) -> TokenStream {
        let Self { path, cx, extras, .. } = self;
        quote!(#path(#cx, #node #(, #extras)*))
    }
}

impl<'a> Methods<'a> {
    /// The call that makes a `target` of a `child`, or else why there is none.
    pub fn translation(
        &mut self,
        caller: &Caller<'a>,
        child: &'a Nonterminal,
        target: &'a Nonterminal,
    ) -> Result<Call, String> {
        let own = &caller.method;
        let fits = |method: &&Method| method.takes.name == child.name && method.makes(&target.name);
        let is_kin = |method: &&Method| method.family == own.family && !method.only_looks();
        let callee = if let Some(kin) = [own].into_iter().chain(&self.all).filter(is_kin).find(fits)
        {
            kin.clone()
        } else if child.name != target.name {
            match self.all.iter().filter(fits).collect::<Vec<_>>()[..] {
                [only] => only.clone(),
                [] => {
                    return Err(format!("no method turns `{}` into `{}`", child.name, target.name));
                }
                _ => {
                    return Err(format!(
                        "several methods turn `{}` into `{}`",
                        child.name, target.name
                    ));
                }
            }
        } else if !own.family.is_empty() && self.leads_to(child, is_kin) {
            self.plan_sibling(own, child, Gives::Node(target, own.second().cloned()))
        } else {
            self.namesake(child).ok_or_else(|| {
                format!("`{}` has a signature of its own", method_name(&child.name))
            })?
        };
        if callee.second().is_some() && own.second().is_none() {
            return Err(format!(
                "`{}` gives a second result, which `{}` does not",
                callee.name, own.name
            ));
        }
        self.call(caller, &callee)
    }

    /// The call that looks into a `child`, if there can be anything to see in it.
    pub fn look(
        &mut self,
        caller: &Caller<'a>,
        child: &'a Nonterminal,
    ) -> Result<Option<Call>, String> {
        let own = &caller.method;
        // So `free_in_stmt` is of one family with `free`.
        let extends =
            |one: &str, other: &str| one.strip_prefix(other).is_some_and(|it| it.starts_with('_'));
        let is_kin = |Method { family, gives, .. }: &&Method| {
            let is_alike = *family == own.family
                || extends(family, &own.family)
                || extends(&own.family, family);
            matches!((gives, &own.gives), (Gives::Seen(one), Gives::Seen(other)) if is_alike && same(one, other))
        };
        let takes_child = |method: &&Method| method.takes.name == child.name;
        let kin = [own].into_iter().chain(&self.all).filter(is_kin).find(takes_child).cloned();
        let callee = match kin {
            Some(kin) => kin,
            None if self.leads_to(child, is_kin) => {
                self.plan_sibling(own, child, own.gives.clone())
            }
            None => return Ok(None),
        };
        self.call(caller, &callee).map(Some)
    }

    /// The method that translates a nonterminal into its namesake, unless the user's gives something
    /// else. One that is planned here takes and gives all that the user's methods below it do.
    pub fn namesake(&mut self, nonterminal: &'a Nonterminal) -> Option<Method<'a>> {
        let mut method = Method::plain(nonterminal, self.to.nonterminal(&nonterminal.name)?);
        if self.named(&method.name).is_some_and(Method::only_looks) {
            method.name = format_ident!("__copy_{}", nonterminal.name.to_string().to_lowercase());
        }
        if let Some(known) = self.named(&method.name) {
            return Some(known.clone()).filter(|known| known.makes(&nonterminal.name));
        }
        let written = |owner: &Nonterminal| {
            self.named(&method_name(&owner.name)).filter(|it| it.is_written && !it.only_looks())
        };
        let below = self.from.below(nonterminal, |owner| written(owner).is_none());
        for callee in below
            .into_iter()
            .filter_map(written)
            .filter(|_| !self.is_root(&method))
            .cloned()
            .collect::<Vec<_>>()
        {
            if let (Gives::Node(_, own @ None), Some(second)) = (&mut method.gives, callee.second())
            {
                *own = Some(second.clone());
            }
            if method.generics.params.is_empty() {
                method.generics = callee.generics.clone();
            }
            let lacking =
                callee.extras.iter().filter(|extra| source(extra, &method, &callee).is_none());
            method.extras.extend(lacking.cloned().collect::<Vec<_>>());
        }
        self.all.push(method.clone());
        Some(method)
    }

    pub fn named(&self, name: &Ident) -> Option<&Method<'a>> {
        self.all.iter().find(|method| method.name == *name)
    }

    fn is_root(&self, method: &Method) -> bool {
        method.takes.name == self.from.nonterminals[0].name
    }

    /// Whether some nonterminal below `top` has such a method.
    fn leads_to(&self, top: &Nonterminal, test: impl Fn(&&Method) -> bool) -> bool {
        let below = self.from.below(top, |_| true);
        self.all
            .iter()
            .filter(test)
            .any(|method| below.iter().any(|it| it.name == method.takes.name))
    }

    /// A method like `like`, through which its family passes another nonterminal.
    fn plan_sibling(
        &mut self,
        like: &Method<'a>,
        takes: &'a Nonterminal,
        gives: Gives<'a>,
    ) -> Method<'a> {
        let name = format_ident!(
            "__{}_{}",
            method_name(&takes.name).to_string().trim_end_matches('_'),
            self.all.len()
        );
        let sibling = Method { name, takes, gives, is_written: false, ..like.clone() };
        self.all.push(sibling.clone());
        sibling
    }

    fn call(&self, caller: &Caller, callee: &Method) -> Result<Call, String> {
        let (Method { name, .. }, Method { cx, receiver, .. }) = (callee, &caller.method);
        let path = match (&callee.receiver, receiver.as_ref().map(|it| it.self_token)) {
            (None, _) => quote!(Self::#name),
            (Some(_), Some(this)) => quote!(#this.#name),
            (Some(_), None) => return Err(format!("`{name}` needs `self`")),
        };
        let argument = |extra: &Extra| {
            self.argument(caller, callee, extra).ok_or_else(|| {
                format!(
                    "`{name}` takes `{}`, which `{}` does not have",
                    extra.name, caller.method.name
                )
            })
        };
        let extras = callee.extras.iter().map(argument).collect::<Result<_, _>>()?;
        Ok(Call { path, cx: cx.clone(), extras, has_second: callee.second().is_some() })
    }

    /// What the caller hands on for one of the callee's parameters. The root has nothing to hand on
    /// unless it has declared it, and so starts with the default.
    fn argument(&self, caller: &Caller, callee: &Method, extra: &Extra) -> Option<TokenStream> {
        let parameter = source(extra, &caller.method, callee).map(|it| &it.name);
        let local = caller.locals.iter().rfind(|local| *local == parameter.unwrap_or(&extra.name));
        let default = quote!(::std::default::Default::default());
        Some(match (&extra.ty, local, parameter) {
            (Type::Reference(ty), Some(local), _) => {
                let mutability = ty.mutability;
                quote!(&#mutability #local)
            }
            (Type::Reference(_), None, Some(parameter)) => quote!(#parameter),
            (_, Some(name), _) | (_, _, Some(name)) => quote!(::std::clone::Clone::clone(&#name)),
            _ if !self.is_root(&caller.method) => return None,
            (Type::Reference(ty), ..) if ty.mutability.is_some() => return None,
            (Type::Reference(ty), ..) if !matches!(*ty.elem, Type::Slice(_)) => quote!(&#default),
            _ => default,
        })
    }
}

/// The caller's parameter of the same name, or else the one of its type, if each has only one.
fn source<'m>(extra: &Extra, caller: &'m Method, callee: &Method) -> Option<&'m Extra> {
    let alike = |method: &Method| method.extras.iter().filter(|it| same(&it.ty, &extra.ty)).count();
    let by_type = caller.extras.iter().find(|it| same(&it.ty, &extra.ty));
    let by_name = caller.extras.iter().find(|it| it.name == extra.name);
    by_name.or(by_type.filter(|_| alike(caller) == 1 && alike(callee) == 1))
}

fn same(one: &Type, other: &Type) -> bool {
    one.to_token_stream().to_string() == other.to_token_stream().to_string()
}
