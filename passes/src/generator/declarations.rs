//! Generates blocks, and what they declare.

use super::template::fill;
use super::{Frame, Generator, Kind, Routines, Signature, Symbol};
use crate::ir::Type::{self, Boolean, Integer};

/// There are few names, so that an inner one often hides an outer one.
const NAMES: [&str; 8] = ["a", "b", "c", "d", "u", "v", "x", "y"];
const CONSTANTS: [&str; 2] = ["m", "n"];
const ROUTINES: [&str; 7] = ["p", "q", "r", "f", "g", "h", "s"];
const PORTS: [&str; 2] = ["total", "e"];
pub const COUNTERS: [&str; 2] = ["i", "j"];
/// Counts the recursive calls of the whole run.
pub const ALLOWANCE: &str = "calls";
const DEEPEST_LEVEL: usize = 3;

impl Generator<'_> {
    pub(super) fn program(&mut self) -> String {
        if self.dialect.program.contains("$ports") {
            self.symbols.push(Symbol {
                name: PORTS[1].to_owned(),
                kind: Kind::Variable(Integer, Vec::new()),
            });
        }
        let (decls, body) = self.block(0, true);
        fill(
            self.dialect.program,
            &[("ports", &PORTS.join(", ")), ("decls", &decls), ("body", &body)],
        ) + "\n"
    }

    /// The declarations and the statements of a block, which shares its scope with the last
    /// `parameters` symbols. The `outermost` block of a routine also declares its counters.
    pub(super) fn block(&mut self, parameters: usize, outermost: bool) -> (String, String) {
        let (scope, is_main) =
            (self.symbols.len() - parameters, outermost && self.frame.level == 0);
        let constants = self.constants();
        for position in 0..self.rng.usize(if is_main { 2..5 } else { 0..4 }) {
            self.declare_variable(scope, position == 0);
        }
        let mut variables = self.symbols[scope + parameters..].to_vec();
        let routines = self.routines();

        let own = self.symbols[scope..].to_vec();
        let mut body: Vec<String> =
            variables.iter().filter_map(|variable| self.initialise(variable)).collect();
        body.extend(self.statements(if is_main { 8 } else { 3 }));
        body.extend(own.iter().flat_map(|symbol| self.exercise(symbol)).collect::<Vec<_>>());
        body.extend(own.iter().flat_map(|symbol| self.show(symbol)).collect::<Vec<_>>());
        if let (true, Some(ty), Some(routines)) =
            (outermost, self.frame.result, self.dialect.routines)
            && !(self.wild && self.one_in(10))
        {
            body.push(fill(routines.result, &[("value", &self.expression(ty))]));
        }
        self.symbols.truncate(scope);

        let counters = COUNTERS.iter().take(if outermost { self.frame.counters } else { 0 });
        let hidden = counters.chain((is_main && self.recurses).then_some(&ALLOWANCE));
        variables.extend(hidden.map(|name| Symbol {
            name: (*name).to_owned(),
            kind: Kind::Variable(Integer, Vec::new()),
        }));
        let decls =
            [constants, self.list(&variables, Integer), self.list(&variables, Boolean), routines];
        (lines(decls), self.join(&body))
    }

    fn constants(&mut self) -> String {
        if self.dialect.constants.is_empty() || !self.one_in(3) {
            return String::new();
        }
        let definitions = CONSTANTS[..self.rng.usize(1..=2)].iter().map(|name| {
            self.symbols.push(Symbol { name: (*name).to_owned(), kind: Kind::Constant });
            format!("{name} = {}", self.literal())
        });
        let names = definitions.collect::<Vec<_>>().join(", ");
        fill(self.dialect.constants, &[("names", &names)])
    }

    fn declare_variable(&mut self, scope: usize, plain: bool) {
        let ty = if plain { Integer } else { self.any_type() };
        let dimensions = if !plain && self.dialect.arrays.is_some() && self.one_in(3) {
            self.rng.usize(1..=2)
        } else {
            0
        };
        let bounds = (0..dimensions).map(|_| {
            let low = self.rng.i64(-2..=2);
            (low, low + self.rng.i64(0..3))
        });
        let kind = Kind::Variable(ty, bounds.collect());
        self.declare(scope, kind);
    }

    /// Gives `kind` a name that its scope does not have yet.
    fn declare(&mut self, scope: usize, kind: Kind) -> String {
        let free: Vec<_> = NAMES
            .iter()
            .filter(|name| self.symbols[scope..].iter().all(|it| it.name != **name))
            .collect();
        let name = (*free[self.rng.usize(..free.len().min(4))]).to_owned();
        self.symbols.push(Symbol { name: name.clone(), kind });
        name
    }

    fn any_type(&mut self) -> Type {
        if self.dialect.types.is_some() && self.one_in(4) { Boolean } else { Integer }
    }

    /// The declaration of those of `variables` that have the type `ty`.
    fn list(&self, variables: &[Symbol], ty: Type) -> String {
        let items: Vec<String> = (variables.iter())
            .filter_map(|Symbol { name, kind }| match (kind, self.dialect.arrays) {
                (Kind::Variable(its, bounds), Some(arrays)) if *its == ty && !bounds.is_empty() => {
                    let range = |(low, high): &(i64, i64)| {
                        fill(
                            arrays.range,
                            &[("low", &low.to_string()), ("high", &high.to_string())],
                        )
                    };
                    Some(self.element(name, &bounds.iter().map(range).collect::<Vec<_>>()))
                }
                (Kind::Variable(its, _), _) if *its == ty => Some(name.clone()),
                _ => None,
            })
            .collect();
        let template = self.dialect.variables;
        let groups = if template.contains("$names") && !items.is_empty() {
            vec![items.join(", ")]
        } else {
            items
        };
        lines(
            groups.iter().map(|it| {
                fill(template, &[("names", it), ("name", it), ("type", self.type_name(ty))])
            }),
        )
    }

    fn type_name(&self, ty: Type) -> &'static str {
        self.dialect.types.map_or("", |names| names[usize::from(ty == Boolean)])
    }

    /// Defines some routines, and announces some of those first.
    fn routines(&mut self) -> String {
        let Some(spelling) = self.dialect.routines else { return String::new() };
        let is_top = self.frame.level == 0 && self.frame.depth == 0;
        let may_nest = spelling.nest && self.frame.level < DEEPEST_LEVEL && self.one_in(2);
        let wanted = if is_top {
            self.rng.usize(0..4)
        } else {
            usize::from(may_nest) * self.rng.usize(1..3)
        };
        let names = &ROUTINES[self.routines..ROUTINES.len().min(self.routines + wanted)];
        self.routines += names.len();

        let mut decls = Vec::new();
        let signatures: Vec<_> = names.iter().map(|_| self.signature(spelling)).collect();
        for (name, signature) in names.iter().zip(&signatures).skip(1) {
            if let Some(forward) = spelling.forward.filter(|_| self.one_in(2)) {
                decls.push(fill(
                    forward,
                    &[("head", &self.head(spelling, name, signature, &NAMES.map(str::to_owned)))],
                ));
                self.symbols.push(Symbol {
                    name: (*name).to_owned(),
                    kind: Kind::Routine(signature.clone()),
                });
            }
        }
        decls.extend(
            names
                .iter()
                .zip(signatures)
                .map(|(name, signature)| self.define(spelling, name, signature)),
        );
        lines(decls)
    }

    fn signature(&mut self, spelling: Routines) -> Signature {
        let count =
            if spelling.procedure.contains("$parameters") { self.rng.usize(0..4) } else { 0 };
        let result = (!spelling.function.is_empty() && self.one_in(2)).then(|| self.any_type());
        Signature { parameters: (0..count).map(|_| self.any_type()).collect(), result, cost: None }
    }

    fn define(&mut self, spelling: Routines, name: &str, signature: Signature) -> String {
        self.symbols.retain(|symbol| symbol.name != name);
        self.symbols.push(Symbol { name: name.to_owned(), kind: Kind::Routine(signature.clone()) });
        let scope = self.symbols.len();
        let parameters: Vec<_> = signature
            .parameters
            .iter()
            .map(|&ty| self.declare(scope, Kind::Variable(ty, Vec::new())))
            .collect();

        let inner =
            Frame { level: self.frame.level + 1, result: signature.result, ..Frame::default() };
        let outer = std::mem::replace(&mut self.frame, inner);
        let (decls, body) = self.block(parameters.len(), true);
        let cost = Some(std::mem::replace(&mut self.frame, outer).cost);

        let head = self.head(spelling, name, &signature, &parameters);
        self.symbols[scope - 1].kind = Kind::Routine(Signature { cost, ..signature });
        fill(spelling.definition, &[("head", &head), ("decls", &decls), ("body", &body)])
    }

    fn head(
        &self,
        spelling: Routines,
        name: &str,
        signature: &Signature,
        names: &[String],
    ) -> String {
        let parameters = names
            .iter()
            .zip(&signature.parameters)
            .map(|(name, &ty)| format!("{name} : {}", self.type_name(ty)));
        let template =
            if signature.result.is_some() { spelling.function } else { spelling.procedure };
        let ty = self.type_name(signature.result.unwrap_or(Integer));
        fill(
            template,
            &[
                ("name", name),
                ("parameters", &parameters.collect::<Vec<_>>().join(", ")),
                ("type", ty),
            ],
        )
    }
}

fn lines(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n")
}
