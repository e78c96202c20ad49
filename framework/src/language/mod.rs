//! Tree languages: what `language!` declares, and what its programs are made of.

mod builder;
mod kinds;
mod structure;
mod tree;
mod untyped;

// Public only because the code that the macros write needs them.
#[doc(hidden)]
pub mod grammar;
#[doc(hidden)]
pub mod parts;
#[doc(hidden)]
pub mod store;

use std::ops::Deref;

pub use self::builder::Builder;
use self::grammar::Grammar;
use self::parts::{AnyId, Part, Parts};
use self::store::{Store, Stores};
pub use self::structure::Structure;
pub use self::tree::{Id, Tree};
pub use self::untyped::Untyped;
use crate::meaning::Action;
use crate::{Diagnostic, Machine, Meaning, Settings};

/// Declares an IR, or a delta of another.
///
/// Each production gives its fields, its notation and its meaning. The printer, the reader, the
/// verifier and the interpreter all come from those.
///
/// ```
/// # extern crate rungs_framework as rungs;
/// use rungs::meaning::{Action, Value};
/// use rungs::{Int, Ir, Op, Source, Writing, language};
///
/// language! {
///     /// Sums to print.
///     pub mod sums {
///         Program -> Action { items: Vec<Expr> } = "show" items % ","
///             => |m| m.seq(items.into_iter().map(|item| m.write(Writing::Line, item)));
///         Expr -> Value {
///             Number { value: Int } = value => |m| m.int(value);
///             Binary { left: Expr, op: Op, right: Expr } = left op right
///                 => |m| m.binary(left, op, right);
///         }
///     }
/// }
///
/// language! {
///     /// The same, with doubling.
///     pub mod doubled extends sums {
///         Expr {
///             Twice { value: Expr } = "twice" value => |m| m.binary(m.int(2), Op::Mul, value);
///         }
///     }
/// }
///
/// fn main() {
///     let tree = doubled::Tree::read(&Source::new("", "show twice(1+2), (3*4)")).unwrap();
///     assert_eq!(tree.print().to_string(), "show twice (1 + 2), 3 * 4\n");
/// }
/// ```
///
#[doc = include_str!("../../doc/language.md")]
#[macro_export]
macro_rules! language {
    ($($declaration:tt)*) => {
        $crate::__private::expand_language! { $crate $($declaration)* }
    };
}

/// Stands for one language. [`language!`] implements it.
pub trait Language: Sized + 'static {
    #[doc(hidden)]
    const GRAMMAR: &'static Grammar;
    /// The nonterminal of a whole program.
    type Root: Node<Language = Self, Meaning = Action>;
    #[doc(hidden)]
    type Stores: Stores;
    /// The builder with one method for each production.
    type Builder: Default + Deref<Target = Builder<Self>>;

    #[doc(hidden)]
    fn start_own_interpreter(
        _: &Tree<Self>,
        _: &Settings,
    ) -> Option<Result<Box<dyn Machine>, Diagnostic>> {
        None
    }
}

/// A nonterminal's type. [`language!`] implements it.
pub trait Node: Clone + Send + Sync + 'static {
    /// The language that it belongs to.
    type Language: Language;
    /// What its meanings build.
    type Meaning;

    #[doc(hidden)]
    const KIND: usize;
    #[doc(hidden)]
    fn store(stores: &<Self::Language as Language>::Stores) -> &Store<Self>;
    #[doc(hidden)]
    fn store_mut(stores: &mut <Self::Language as Language>::Stores) -> &mut Store<Self>;
    #[doc(hidden)]
    fn take_apart(&self) -> (usize, Vec<Part>);
    #[doc(hidden)]
    fn put_together(production: usize, parts: &mut Parts) -> Option<Self>;
    #[doc(hidden)]
    fn children(&self, visit: &mut dyn FnMut(AnyId));
    #[doc(hidden)]
    fn meaning(&self, tree: &Tree<Self::Language>, m: &Meaning) -> Self::Meaning;
}
