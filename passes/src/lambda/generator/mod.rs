//! Makes up well-typed programs that end, for `fuzz`.
//!
//! An expression is made to order: of a type, and of about a size. Beside the forms of the language
//! there are a few idioms, for what chance alone would seldom write.

mod expressions;
mod idioms;
mod types;

use std::rc::Rc;

use fastrand::Rng;

use self::types::{Signature, Type};

/// So few that they often hide one another. Some look like what a compiler makes up.
const NAMES: [&str; 14] =
    ["a", "b", "c", "d", "f", "g", "v", "w", "x", "y", "x.1", "tmp.1", "rax", "ok?"];
const FUNCTIONS: [&str; 6] = ["f", "g", "h", "main", "do-it", "collect"];
const INPUTS: usize = 200;

/// The valid program that a seed stands for, and an input for it.
pub fn generate(seed: u64) -> (String, String) {
    let mut random = Rng::with_seed(seed);
    let pool = types::pool(&mut random);
    let mut generator =
        Generator { random, pool, scope: Vec::new(), rank: usize::MAX, loops: 0, made: 0 };
    let program = generator.program();
    let input = (0..INPUTS).map(|_| generator.random.i32(-9..100).to_string());
    (program, Vec::from_iter(input).join(" "))
}

struct Generator {
    random: Rng,
    pool: Vec<Type>,
    /// The innermost comes last.
    scope: Vec<Variable>,
    /// Only functions of a lower rank may be called here.
    rank: usize,
    /// How many loops are open.
    loops: usize,
    /// How many names have been made up.
    made: usize,
}

#[derive(Clone)]
struct Variable {
    name: String,
    holds: Type,
    may_change: bool,
}

impl Generator {
    fn program(&mut self) -> String {
        let (mut definitions, mut names) = (Vec::new(), FUNCTIONS);
        self.random.shuffle(&mut names);
        let signatures = self
            .pool
            .iter()
            .filter_map(|it| if let Type::Function(it) = it { Some(it) } else { None });
        let signatures: Vec<Rc<Signature>> = signatures.cloned().collect();
        let defined: Vec<_> =
            names.into_iter().zip(signatures).filter(|_| self.random.u8(..4) > 0).collect();
        for (name, signature) in &defined {
            let holds = Type::Function(signature.clone());
            self.scope.push(Variable { name: (*name).into(), holds, may_change: false });
        }
        for (name, signature) in &defined {
            let size = self.random.usize(3..30);
            let (parameters, body) = self.function(signature, size);
            definitions
                .push(format!("(define ({name} {parameters}) : {}\n{body})", signature.result));
        }
        let size = self.random.usize(10..80);
        let mut parts = vec![self.expr(&Type::Integer, size)];
        parts.extend((self.random.u8(..3) == 0).then(|| self.recursion(&mut definitions)));
        parts.extend(self.scope.clone().iter().map(|it| self.digest(it.name.clone(), &it.holds)));
        self.random.shuffle(&mut definitions);
        definitions.push(self.sum(parts));
        definitions.join("\n") + "\n"
    }

    /// The parameters and the body of a function.
    fn function(&mut self, signature: &Signature, size: usize) -> (String, String) {
        let mut names = NAMES;
        self.random.shuffle(&mut names);
        let parameters = names.into_iter().zip(&signature.parameters);
        let parameters: Vec<_> =
            parameters.map(|(name, holds)| Variable::new(name, holds)).collect();
        let outer = std::mem::replace(&mut self.rank, signature.rank);
        let written = Self::parameters(&parameters);
        let body = self.using(parameters, &signature.result, size);
        self.rank = outer;
        (written, body)
    }

    fn parameters(all: &[Variable]) -> String {
        Vec::from_iter(all.iter().map(|it| format!("[{} : {}]", it.name, it.holds))).join(" ")
    }

    /// An expression in whose scope are new variables. If it is a number, it often depends on them all.
    fn using(&mut self, variables: Vec<Variable>, wanted: &Type, size: usize) -> String {
        self.with(variables.clone(), |this| {
            let mut parts = vec![this.expr(wanted, size)];
            if *wanted == Type::Integer && this.random.u8(..3) > 0 {
                parts.extend(variables.into_iter().map(|it| this.digest(it.name, &it.holds)));
            }
            this.sum(parts)
        })
    }

    fn with<T>(&mut self, variables: Vec<Variable>, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.len();
        self.scope.extend(variables);
        let made = inside(self);
        self.scope.truncate(outer);
        made
    }

    /// The variables that are not hidden, in any order.
    fn visible(&mut self) -> Vec<Variable> {
        let is_last = |&(at, it): &(usize, &Variable)| {
            self.scope[at + 1..].iter().all(|later| later.name != it.name)
        };
        let mut visible: Vec<_> =
            self.scope.iter().enumerate().filter(is_last).map(|(_, it)| it.clone()).collect();
        self.random.shuffle(&mut visible);
        visible
    }

    /// A name that hides none, and that none will hide.
    fn fresh(&mut self, stem: &str) -> String {
        self.made += 1;
        format!("{stem}{}", self.made)
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    fn any_type(&mut self) -> Type {
        if self.random.u8(..3) == 0 { Type::Integer } else { self.pick(&self.pool.clone()) }
    }
}

impl Variable {
    fn new(name: impl Into<String>, holds: &Type) -> Self {
        Self { name: name.into(), holds: holds.clone(), may_change: true }
    }
}
