//! Generates blocks, and what they declare.

use rungs_framework::Trap;

use super::template::fill;
use super::{Frame, Generator, Kind, Routines, Signature, Symbol};
use crate::ir::Type::{self, Boolean, Integer};

/// There are few names, so that an inner one often hides an outer one.
const NAMES: [&str; 8] = ["a", "b", "c", "d", "u", "v", "x", "y"];
const CONSTANTS: [&str; 2] = ["m", "n"];
const ROUTINES: [&str; 7] = ["p", "q", "r", "f", "g", "h", "s"];
pub const ECHO: &str = "echo";
const RUNAWAY: &str = "runaway";
/// The first is left to the dialect, which may gather the output in it.
const PORTS: [&str; 3] = ["total", "e", "z"];
pub const COUNTERS: [&str; 2] = ["i", "j"];
/// Counts the recursive calls of the whole run.
pub const ALLOWANCE: &str = "calls";
const DEEPEST_LEVEL: usize = 4;

impl Generator<'_> {
    pub(super) fn program(&mut self) -> String {
        let has_ports = self.dialect.program.contains("$ports");
        let ports = &PORTS[..if has_ports { self.rng.usize(1..=PORTS.len()) } else { 0 }];
        self.symbols.extend(ports.iter().skip(1).map(|name| Symbol::integer(name)));
        self.frame.statements_left = self.size;
        let (mut decls, mut body) = self.block(0, true);
        if let Some((definition, call)) = self.runaway() {
            (decls, body) = (lines([decls, definition]), self.join(&[body, call]));
        }
        let holes = [("ports", &*ports.join(", ")), ("decls", &decls), ("body", &body)];
        fill(self.dialect.program, &holes) + "\n"
    }

    /// A function that shows its argument, changes a variable, and gives the argument back. It can
    /// stand around any integer, and tells whether and when that is evaluated.
    fn echo(&mut self) -> Option<String> {
        const VALUE: &str = "value";
        let spelling = self.dialect.routines.filter(|it| it.function.contains("$parameters"))?;
        self.echoes = self.rng.bool();
        let signature = Signature { parameters: vec![Integer], result: Some(Integer), cost: None };
        let head = self.head(spelling, ECHO, &signature, &[VALUE.to_owned()]);
        let mut body = Vec::from_iter(self.side_effect());
        body.extend([self.show_value(VALUE, Integer), fill(spelling.result, &[("value", VALUE)])]);
        self.echoes
            .then(|| fill(spelling.definition, &[("head", &head), ("body", &self.join(&body))]))
    }

    /// A procedure that calls itself until the stack is full, and a call of it.
    fn runaway(&mut self) -> Option<(String, String)> {
        let spelling = self.dialect.routines.filter(|_| self.dares(Trap::Stack, 1))?;
        let [head, call] =
            [spelling.procedure, spelling.call].map(|it| fill(it, &[("name", RUNAWAY)]));
        // Something follows the call, so that no pass may turn it into a loop.
        let body = self.join(&[call.clone(), self.show_value("0", Integer)]);
        Some((fill(spelling.definition, &[("head", &head), ("body", &body)]), call))
    }

    /// The declarations and the statements of a block, which shares its scope with the last
    /// `parameters` symbols. The `outermost` block of a routine also declares its counters.
    pub(super) fn block(&mut self, parameters: usize, outermost: bool) -> (String, String) {
        let (scope, is_main) =
            (self.symbols.len() - parameters, outermost && self.frame.level == 0);
        let constants = self.constants();
        let most =
            if self.one_in(10) { NAMES.len() - parameters } else { 3 + usize::from(is_main) };
        for position in 0..self.rng.usize(if is_main { 2 } else { 0 }..=most) {
            self.declare_variable(scope, is_main && position == 0);
        }
        let mut variables = self.symbols[scope + parameters..].to_vec();
        let echo = if is_main { self.echo() } else { None };
        let routines = lines(echo.into_iter().chain([self.routines()]));

        let own = self.symbols[scope..].to_vec();
        let mut body: Vec<String> =
            variables.iter().flat_map(|variable| self.initialise(variable)).collect();
        if outermost && !is_main && self.one_in(2) {
            body.extend(self.side_effect());
        }
        body.extend(self.statements(if is_main { 8 } else { 3 }));
        body.extend(own.iter().flat_map(|symbol| self.exercise(symbol)).collect::<Vec<_>>());
        body.extend(own.iter().flat_map(|symbol| self.show(symbol)).collect::<Vec<_>>());
        if outermost && self.one_in(8) {
            body.extend(self.recursion(true));
        }
        if let (true, Some(ty), Some(routines)) =
            (outermost, self.frame.result, self.dialect.routines)
            && !self.dares(Trap::Undefined, 2)
        {
            body.push(fill(routines.result, &[("value", &self.expression(ty))]));
        }
        self.symbols.truncate(scope);

        let counters = COUNTERS.iter().take(if outermost { self.frame.counters } else { 0 });
        let hidden = counters.chain((is_main && self.recurses).then_some(&ALLOWANCE));
        variables.extend(hidden.map(|name| Symbol::integer(name)));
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
        let dimensions = if !plain && self.dialect.arrays.is_some() && self.one_in(2) {
            self.rng.usize(1..=2)
        } else {
            0
        };
        let bounds = (0..dimensions).map(|_| {
            let (furthest, longest) = if self.one_in(8) { (100, 12) } else { (2, 4) };
            let low = self.rng.i64(-furthest..=furthest);
            (low, low + self.rng.i64(0..longest))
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
        let may_nest = spelling.nest && self.frame.level < DEEPEST_LEVEL && self.one_in(3);
        let wanted = if is_top {
            self.rng.usize(0..4)
        } else {
            usize::from(may_nest) * self.rng.usize(1..3)
        };
        let mut names =
            ROUTINES[self.routines..ROUTINES.len().min(self.routines + wanted)].to_vec();
        // Only the first may hide another routine. Languages differ on whether the routines before
        // it in its block would see it.
        if !names.is_empty() && self.routines > 0 && self.one_in(4) {
            names[0] = ROUTINES[self.rng.usize(..self.routines)];
        }
        self.routines += names.len();

        let (mut decls, scope) = (Vec::new(), self.symbols.len());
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
                .map(|(name, signature)| self.define(spelling, scope, name, signature)),
        );
        lines(decls)
    }

    fn signature(&mut self, spelling: Routines) -> Signature {
        let most = if self.one_in(8) { 5 } else { 2 };
        let count =
            if spelling.procedure.contains("$parameters") { self.rng.usize(0..=most) } else { 0 };
        let result = (!spelling.function.is_empty() && !self.one_in(3)).then(|| self.any_type());
        Signature { parameters: (0..count).map(|_| self.any_type()).collect(), result, cost: None }
    }

    /// Defines a routine, whose announcement may be among the symbols from `siblings` on.
    fn define(
        &mut self,
        spelling: Routines,
        siblings: usize,
        name: &str,
        signature: Signature,
    ) -> String {
        self.symbols.extract_if(siblings.., |symbol| symbol.name == name).for_each(drop);
        self.symbols.push(Symbol { name: name.to_owned(), kind: Kind::Routine(signature.clone()) });
        let scope = self.symbols.len();
        let parameters: Vec<_> = signature
            .parameters
            .iter()
            .map(|&ty| self.declare(scope, Kind::Variable(ty, Vec::new())))
            .collect();

        let inner = Frame {
            level: self.frame.level + 1,
            result: signature.result,
            statements_left: self.rng.usize(..=self.size / 2),
            ..Frame::default()
        };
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

impl Symbol {
    fn integer(name: &str) -> Self {
        Self { name: name.to_owned(), kind: Kind::Variable(Integer, Vec::new()) }
    }
}

fn lines(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n")
}
