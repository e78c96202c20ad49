//! What strains closures, the collector, the registers and the stack. Each gives a number.

use super::types::Type;
use super::{Generator, Variable};

impl Generator {
    pub(super) fn idiom(&mut self, size: usize) -> String {
        match self.random.u8(..7) {
            0..3 => self.pressure(size),
            3 | 4 if self.loops == 0 => self.chain(size),
            _ => self.counter(size),
        }
    }

    /// More variables than there are registers, which all live across whatever comes between.
    fn pressure(&mut self, size: usize) -> String {
        let (outer, mut text) = (self.scope.len(), String::new());
        for _ in 0..self.random.usize(4..20) {
            let variable = Variable::new(self.fresh("p"), &self.any_type());
            let size = self.random.usize(..3);
            text += &format!("(let ([{} {}])\n", variable.name, self.expr(&variable.holds, size));
            self.scope.push(variable);
        }
        let (between, mut live) = (self.effect(size / 2), self.scope[outer..].to_vec());
        self.random.shuffle(&mut live);
        let parts = live.iter().map(|it| self.digest(it.name.clone(), &it.holds)).collect();
        self.scope.truncate(outer);
        let sum = match self.sum(parts) {
            sum if self.random.u8(..4) == 0 => format!("((lambda: () : Integer {sum}))"),
            sum => sum,
        };
        format!("{text}(begin {between} {sum}){}", ")".repeat(live.len()))
    }

    /// A list made of closures, which grows while garbage is made around it.
    fn chain(&mut self, size: usize) -> String {
        let [list, rest, item] = ["list", "rest", "item"].map(|stem| self.fresh(stem));
        let holds = self.any_type();
        let grow = self.repeat(12, |this| {
            let (value, digest) = (this.expr(&holds, size / 3), this.digest(item.clone(), &holds));
            let link = format!("(lambda: () : Integer (- {digest} ({rest})))");
            format!("(let ([{rest} {list}]) (let ([{item} {value}])\n(set! {list} {link})))")
        });
        format!("(let ([{list} (lambda: () : Integer 0)])\n(begin {grow} ({list})))")
    }

    /// A variable that a closure shares with its scope, and that both change.
    fn counter(&mut self, size: usize) -> String {
        let [n, bump] = ["n", "bump"].map(|stem| self.fresh(stem));
        let first = self.expr(&Type::Integer, 1);
        self.with(vec![Variable::new(&n, &Type::Integer)], |this| {
            let step =
                format!("(begin (set! {n} (+ {n} {})) {n})", this.expr(&Type::Integer, size / 4));
            let mut parts = vec![
                n.clone(),
                format!("({bump})"),
                format!("({bump})"),
                this.expr(&Type::Integer, size / 2),
            ];
            this.random.shuffle(&mut parts);
            format!(
                "(let ([{n} {first}]) (let ([{bump} (lambda: () : Integer {step})])\n{}))",
                this.sum(parts)
            )
        })
    }

    /// Defines one function that calls itself, or two that call each other, and gives a call.
    pub(super) fn recursion(&mut self, definitions: &mut Vec<String>) -> String {
        let names: Vec<String> = (0..self.random.usize(1..3)).map(|_| self.fresh("turn")).collect();
        let count = self.random.usize(..8);
        let types: Vec<Type> = (0..count).map(|_| self.any_type()).collect();
        let parameters: Vec<_> =
            types.iter().map(|it| Variable::new(self.fresh("q"), it)).collect();
        // A long run shows whether tail calls take stack. To be quick it calls nothing else.
        let is_long = self.random.u8(..4) == 0;
        let (turns, rank, size) =
            if is_long { (60, 0, 0) } else { (self.random.u8(..9), self.rank, 4) };

        for (name, next) in names.iter().zip(names.iter().rev()) {
            let base = self.using(parameters.clone(), &Type::Integer, 3);
            let outer = std::mem::replace(&mut self.rank, rank);
            let step = self.with(parameters.clone(), |this| {
                let call = format!("({next} (- fuel 1){})", this.exprs(&types, size * (count + 1)));
                match this.random.u8(..4) {
                    0 if !is_long => {
                        format!("(- {call} {})", this.using(parameters.clone(), &Type::Integer, 2))
                    }
                    1 => format!("(begin {} {call})", this.effect(size)),
                    _ => call,
                }
            });
            self.rank = outer;
            let head = format!("({name} [fuel : Integer] {})", Self::parameters(&parameters));
            definitions.push(format!("(define {head} : Integer\n(if (<= fuel 0) {base} {step}))"));
        }
        format!("({} {turns}{})", names[0], self.exprs(&types, 0))
    }
}
