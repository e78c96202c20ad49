//! Makes up valid programs, as readable source in any language that has a [`Dialect`].
//!
//! A program ends, because each loop counts to a small number in a variable that nothing else
//! assigns, and all recursion draws on one small allowance. It shows its variables at the end of
//! each block, so that a wrong value does not go unseen.
//!
//! A trap ends a run, and so hides all that comes after it. So a program keeps its numbers small,
//! its divisors non-zero and its subscripts in range, but for the few traps that it *risks*.
//! Each program also leaves out some of the language at random, which makes the rest denser.

mod declarations;
mod dialect;
mod expressions;
mod numbers;
mod statements;
mod template;
mod temptations;

use fastrand::Rng;
use rungs_framework::{Trap, Word};

pub use self::dialect::{ATOM, Arrays, Dialect, Routines};
use self::template::fill;
use crate::ir::Type;

/// Each trap, and in one of how many programs it is risked. To risk `overflow` is to have extreme
/// numbers, whatever the word does with them. A full stack is rare since it takes long to fill.
const RISKS: [(Trap, u8); 6] = [
    (Trap::Overflow, 3),
    (Trap::Divide, 4),
    (Trap::Bounds, 5),
    (Trap::Undefined, 10),
    (Trap::Input, 20),
    (Trap::Stack, 200),
];

/// A program, and an input for it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generated {
    /// The source.
    pub text: String,
    /// More numbers than it is likely to read.
    pub input: String,
}

/// The program that `seed` stands for, with literals that fit `word`.
pub fn generate(dialect: &Dialect, word: Word, seed: u64) -> Generated {
    let mut rng = Rng::with_seed(seed);
    let risks = RISKS.into_iter().filter(|&(_, rarity)| rng.u8(..rarity) == 0);
    let risks = risks.map(|(trap, _)| trap).collect();
    generate_with(dialect, word, rng, risks)
}

/// A program that ends by filling its stack, if the language has routines.
#[doc(hidden)]
pub fn generate_runaway(dialect: &Dialect, word: Word, seed: u64) -> Generated {
    generate_with(dialect, word, Rng::with_seed(seed), vec![Trap::Stack])
}

fn generate_with(dialect: &Dialect, word: Word, mut rng: Rng, risks: Vec<Trap>) -> Generated {
    let mut generator = Generator {
        dialect,
        word,
        risks,
        taste: rng.u64(..),
        size: rng.usize(4..20),
        allowance: rng.usize(2..8),
        rng,
        symbols: Vec::new(),
        frame: Frame::default(),
        routines: 0,
        recurses: false,
        echoes: false,
        big_products: 0,
    };
    Generated { text: generator.program(), input: generator.input() }
}

struct Generator<'a> {
    dialect: &'a Dialect,
    word: Word,
    rng: Rng,
    risks: Vec<Trap>,
    /// One bit for each template, by its position. Of those whose bit is 0, few are used.
    taste: u64,
    /// About how many statements the main program has.
    size: usize,
    /// How many recursive calls a run may make.
    allowance: usize,
    /// What has been declared in the open blocks, the innermost last.
    symbols: Vec<Symbol>,
    frame: Frame,
    routines: usize,
    recurses: bool,
    /// Whether the program has the function that shows its argument.
    echoes: bool,
    big_products: usize,
}

#[derive(Clone)]
struct Symbol {
    name: String,
    kind: Kind,
}

#[derive(Clone)]
enum Kind {
    /// Its type, and the bounds of each dimension.
    Variable(Type, Vec<(i64, i64)>),
    Constant,
    /// A loop's counter, with its lowest and its highest value.
    Counter(i64, i64),
    Routine(Signature),
}

#[derive(Clone)]
struct Signature {
    parameters: Vec<Type>,
    result: Option<Type>,
    /// The statements that one call may run. Until that is known, a call might recurse.
    cost: Option<usize>,
}

/// Where in its routine the generator stands.
#[derive(Clone, Default)]
struct Frame {
    level: usize,
    result: Option<Type>,
    depth: usize,
    loops: usize,
    /// How many counters the routine needs.
    counters: usize,
    /// Whether the allowance for recursion has been drawn on.
    may_recurse: bool,
    /// One less than how often the present statement may run in one call.
    repeats: usize,
    cost: usize,
    statements_left: usize,
    /// The short integer expressions since the last change of depth.
    recent: Vec<Phrase>,
    /// The integer that was last assigned, since then too.
    assigned: Option<String>,
}

/// An expression that may be said again.
#[derive(Clone)]
struct Phrase {
    text: String,
    level: u8,
    cost: usize,
}

impl Generator<'_> {
    fn one_in(&mut self, count: u8) -> bool {
        self.rng.u8(..count) == 0
    }

    /// Whether to risk `trap` here: once in `count` times, if this program does at all.
    fn dares(&mut self, trap: Trap, count: u8) -> bool {
        self.risks.contains(&trap) && self.one_in(count)
    }

    /// A random item, with a liking for those that this program has a taste for.
    fn pick<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        (!items.is_empty()).then(|| {
            let position = self.rng.usize(..items.len());
            let is_liked = self.taste >> (position % 64) & 1 == 1;
            items[if is_liked { position } else { self.rng.usize(..items.len()) }]
        })
    }

    /// A random one of the symbols that no other hides and that `choose` makes something of.
    fn visible<T>(&mut self, choose: impl Fn(&Kind) -> Option<T>) -> Option<(String, T)> {
        let is_hidden = |position: usize| {
            self.symbols[position + 1..].iter().any(|it| it.name == self.symbols[position].name)
        };
        let visible = self.symbols.iter().enumerate().filter(|(position, _)| !is_hidden(*position));
        let chosen: Vec<_> =
            visible.filter_map(|(_, it)| Some((it.name.clone(), choose(&it.kind)?))).collect();
        self.rng.choice(chosen)
    }

    /// A random integer variable that is no array.
    fn scalar(&mut self) -> Option<String> {
        let is_scalar = |kind: &Kind| matches!(kind, Kind::Variable(Type::Integer, bounds) if bounds.is_empty());
        self.visible(|kind| is_scalar(kind).then_some(())).map(|(name, ())| name)
    }

    fn assign(&self, place: &str, value: &str) -> String {
        fill(self.dialect.assign, &[("place", place), ("value", value)])
    }

    fn when(&self, test: &str, body: &str) -> String {
        fill(self.dialect.when, &[("test", test), ("body", body)])
    }

    fn join(&self, statements: &[String]) -> String {
        statements.join(&format!("{}\n", self.dialect.separator))
    }
}
