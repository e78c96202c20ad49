//! Works out the [`Kind`] of each expression, in any IR from `kinded` to `atomic`.
//!
//! A run checks each kind that it meets. But a pass takes the kind of an `if` from just one arm, and
//! that of a variable from its binding. So the code that no run reaches must agree as well.

use std::any::Any;

use rungs_framework::{Assumption, Diagnostic, Ir, Language, Machine, Name, Scope, Settings, Tree};
use rungs_framework::{Untyped, deep};

use super::{Kind, allocated, atomic, boxed, closed, kinded, limited};
use super::{revealed, shrunk, uncovered, unique};

/// The assumption that each variable, and each value that is used, has just one [`Kind`].
#[derive(Clone, Copy, Debug)]
pub struct WellKinded;

impl Assumption for WellKinded {
    fn verify(&self, program: &dyn Ir, _: &dyn Machine, _: &Settings) -> Result<(), Diagnostic> {
        // A function stands for its closure, until it becomes the address of code.
        let languages = [
            (root::<kinded::Language>(program), Kind::Pointer),
            (root::<shrunk::Language>(program), Kind::Pointer),
            (root::<unique::Language>(program), Kind::Pointer),
            (root::<revealed::Language>(program), Kind::Pointer),
            (root::<boxed::Language>(program), Kind::Pointer),
            (root::<closed::Language>(program), Kind::Word),
            (root::<limited::Language>(program), Kind::Word),
            (root::<allocated::Language>(program), Kind::Word),
            (root::<uncovered::Language>(program), Kind::Word),
            (root::<atomic::Language>(program), Kind::Word),
        ];
        match languages.into_iter().find_map(|(root, function)| Some((root?, function))) {
            Some((root, function)) => Kinds { function }.of(root, &Scope::default()).map(drop),
            None => Ok(()),
        }
    }

    fn is_firm(&self) -> bool {
        false
    }
}

fn root<L: Language>(program: &dyn Any) -> Option<Untyped<'_>> {
    program.downcast_ref().map(Tree::<L>::untyped)
}

struct Kinds {
    /// The kind of a function that is defined at the top.
    function: Kind,
}

impl Kinds {
    /// The kind of a value that is used.
    fn of_value(&self, node: Untyped, scope: &Scope<Kind>) -> Result<Kind, Diagnostic> {
        let message = "one arm of this gives a `Word`, and another a `Pointer`";
        self.of(node, scope)?.ok_or_else(|| Diagnostic::error("invalid", message).at(node.span()))
    }

    /// The kind of any node. It has none if its arms differ.
    fn of(&self, node: Untyped, scope: &Scope<Kind>) -> Result<Option<Kind>, Diagnostic> {
        let of = |child, scope: &Scope<Kind>| deep(|| self.of(child, scope));
        let of_value = |child, scope: &Scope<Kind>| deep(|| self.of_value(child, scope));
        let (names, said) = (node.terminals::<Name>(), node.terminals::<Kind>());
        let hold = |value, wanted: Kind| match of_value(value, scope)? {
            found if found == wanted => Ok(found),
            found => {
                let message = format!("`{}` is a `{wanted}`, and is given a `{found}`", names[0]);
                Err(Diagnostic::error("invalid", message).at(node.span()))
            }
        };
        let variable = || scope.get(&names[0]).copied().unwrap_or(self.function);

        Ok(Some(match (node.production(), &node.children()[..]) {
            ("Var" | "Fetch", []) => variable(),
            ("Atomic", &[atom]) => of_value(atom, scope)?,
            ("Set", &[value]) => hold(value, variable()).map(|_| Kind::Word)?,
            ("Let", &[value, body]) => {
                let kind =
                    said.first().map_or_else(|| of_value(value, scope), |&it| hold(value, it))?;
                return of(body, &scope.with(names[0], kind));
            }
            ("Function" | "Lambda", &[body]) => {
                let parameters = names.iter().rev().zip(said.iter().rev().copied());
                of_value(body, &scope.with_all(parameters)).map(|_| Kind::Pointer)?
            }
            ("If", &[test, then, otherwise]) => {
                of_value(test, scope)?;
                let (one, other) = (of(then, scope)?, of(otherwise, scope)?);
                return Ok(one.filter(|_| one == other));
            }
            ("Begin", children) => {
                return children.iter().try_fold(None, |_, &child| of(child, scope));
            }
            ("While", &[test, body]) => {
                of_value(test, scope).and(of(body, scope)).map(|_| Kind::Word)?
            }
            (production, operands) => {
                operands.iter().try_for_each(|&operand| of_value(operand, scope).map(drop))?;
                match production {
                    "Get" | "Apply" => said[0],
                    "FunRef" => self.function,
                    "Tuple" | "Closure" | "ConstantClosure" => Kind::Pointer,
                    "Allocate" | "AllocateClosure" => Kind::Pointer,
                    _ => Kind::Word,
                }
            }
        }))
    }
}
