//! The forms for languages in which a variable is known by its name.

use super::assembler::Assembler;
use super::code::{Access, Instruction, Target};
use super::symbol_table::{Binding, Bounds, HIDDEN, is_hidden};
use super::{Action, Definition, Meaning, Place, Value};
use crate::inspect::Planned;
use crate::{Int, Name, Span, Trap};

/// What a caller must know of a routine.
#[derive(Clone, Debug)]
pub struct Signature {
    /// Its name.
    pub name: Name,
    /// Its parameters, which are passed by value.
    pub parameters: Vec<Name>,
    /// Whether it is a function.
    pub returns: bool,
}

/// Scopes, and what is declared in them. Variables are 0 each time their scope is entered.
impl Meaning {
    /// A scope in which each name is visible from its definition onward, and may hide another.
    pub fn scope(&self, definitions: Vec<Definition>, body: Action) -> Action {
        Action(self.term(|a| {
            a.scoped(|a| {
                definitions.into_iter().for_each(|definition| definition.0.emit(a).0.emit(a));
                body.0.emit(a);
            });
        }))
    }

    /// A scope whose names are visible throughout, and are declared nowhere else in the program.
    pub fn unique_scope(&self, definitions: Vec<Definition>, body: Action) -> Action {
        Action(self.term(|a| {
            a.scopes.unique = true;
            a.scoped(|a| {
                let rest: Vec<Action> =
                    definitions.into_iter().map(|each| each.0.emit(a)).collect();
                rest.into_iter().chain([body]).for_each(|action| action.0.emit(a));
            });
        }))
    }

    /// A scope that yields a value. Its names are visible throughout, so its functions may call each
    /// other, and they may hide others. Its definitions are carried out in order.
    pub fn within(&self, definitions: Vec<Definition>, body: Value) -> Value {
        Value(self.term(|a| {
            let is_tail = a.in_tail;
            a.scoped(|a| {
                let rest: Vec<Action> =
                    definitions.into_iter().map(|each| each.0.emit(a)).collect();
                rest.into_iter().for_each(|action| a.emit_in_expression(action));
                body.0.emit_in(is_tail, a);
            });
        }))
    }

    /// Computes the values, and then `body` in a scope with a new variable for each.
    pub fn let_(&self, bindings: Vec<(Name, Value)>, body: Value) -> Value {
        Value(self.term(|a| a.let_(bindings, body)))
    }

    /// Gives `value`, once `check` has seen it as the variable `name`. In tail position there is no
    /// check, so that a call stays a tail call.
    pub fn checking(&self, name: Name, value: Value, check: Action) -> Value {
        let body = self.after(check, self.value_of(name));
        Value(self.term(move |a| match a.in_tail {
            true => value.0.emit_in(true, a),
            false => a.let_(vec![(name, value)], body),
        }))
    }

    /// A name for a variable that only the meaning itself uses. No program can spell it, and `debug`
    /// and `explore` do not show it.
    pub fn hidden(&self, purpose: &str) -> Name {
        Name::from(format!("{HIDDEN}{purpose}").as_str())
    }

    /// A variable with a first value. That can name the variable, which is unset until then.
    pub fn define_value(&self, name: Name, value: Value) -> Definition {
        self.definition(move |a, m| {
            let cell = a.declare_variable(name);
            a.emit_seen_at(Instruction::Declare(cell), Span::NONE);
            m.store(m.variable(name), value)
        })
    }

    /// A variable: one word if it has no dimensions, and otherwise an array.
    pub fn define_variable(&self, name: Name, dimensions: Vec<Bounds>) -> Definition {
        self.definition(move |a, m| {
            if dimensions.iter().any(|bounds| bounds.length() == 0) {
                a.fail(format!("`{name}` has no elements"));
            }
            let (cell, size) = a.allocate(name, dimensions);
            Action(m.term(move |a| a.emit(Instruction::Clear { cell, size })))
        })
    }

    /// A name for a number.
    pub fn define_constant(&self, name: Name, value: Int) -> Definition {
        self.definition(move |a, m| {
            a.code.routines[a.open.routine].constants.push((name, value.clone()));
            a.bind(name, Binding::Constant(value));
            m.seq([])
        })
    }

    /// Announces a routine that the same scope defines later.
    pub fn announce(&self, signature: Signature) -> Definition {
        self.definition(move |a, m| {
            let routine = a.declare(&signature);
            a.scopes.announced.insert(routine);
            m.seq([])
        })
    }

    /// A routine. A function that runs off the end of `body` traps `undefined`.
    pub fn define_routine(&self, signature: Signature, body: Action) -> Definition {
        self.definition(move |a, m| {
            let routine = a.declare(&signature);
            a.scopes.announced.remove(&routine);
            let body = Action(m.term(move |a| {
                a.scoped(|a| {
                    for parameter in signature.parameters {
                        a.allocate(parameter, Vec::new());
                    }
                    body.0.emit(a);
                });
            }));
            Action(m.term(move |a| a.define(routine, |a| body.0.emit(a))))
        })
    }

    /// A variable or a constant.
    pub fn variable(&self, name: Name) -> Place {
        self.element(name, Vec::new())
    }

    /// The same, in a language that need not declare its variables. If none of this name is visible,
    /// each call of the routine has one, which starts unset.
    pub fn local(&self, name: Name) -> Place {
        Place(self.term(move |a| match a.scopes.find(name) {
            Some(Binding::Variable { .. }) => a.element(name, Vec::new(), Trap::Bounds),
            _ => Target::Cell(a.temporary(a.open.routine, name)),
        }))
    }

    /// An element of an array. Each subscript is checked as soon as it is known.
    pub fn element(&self, name: Name, subscripts: Vec<Value>) -> Place {
        Place(self.term(move |a| a.element(name, subscripts, Trap::Bounds)))
    }

    /// An element whose subscripts the program checks itself. A wrong one traps `memory`.
    pub fn unchecked_element(&self, name: Name, subscripts: Vec<Value>) -> Place {
        Place(self.term(move |a| a.element(name, subscripts, Trap::Memory)))
    }

    fn definition(
        &self,
        declare: impl FnOnce(&mut Assembler, &Self) -> Action + 'static,
    ) -> Definition {
        let m = Self { span: self.span.clone() };
        Definition(self.term(move |a| declare(a, &m)))
    }
}

impl Assembler {
    fn let_(&mut self, bindings: Vec<(Name, Value)>, body: Value) {
        let (is_tail, (names, values)): (_, (Vec<_>, Vec<_>)) =
            (self.in_tail, bindings.into_iter().unzip());
        values.into_iter().for_each(|value| value.0.emit(self));
        self.scoped(|a| {
            let cells: Vec<usize> =
                names.into_iter().map(|name| a.declare_variable(name)).collect();
            cells.iter().rev().for_each(|&cell| a.emit(Instruction::Bind(cell)));
            let routines = a.scopes.routines;
            body.0.emit_in(is_tail, a);
            // What they hold is garbage now, unless a routine that names them has got out.
            if !is_tail && a.scopes.routines == routines {
                cells
                    .iter()
                    .for_each(|&cell| a.emit_seen_at(Instruction::Declare(cell), Span::NONE));
            }
        });
    }

    pub fn bind(&mut self, name: Name, binding: Binding) {
        if !self.scopes.bind(name, binding) {
            self.fail(format!("`{name}` is declared twice"));
        }
    }

    /// Binds a name to a new cell of the open routine.
    pub fn declare_variable(&mut self, name: Name) -> usize {
        let (owner, cell) = (self.open.routine, self.new_cell(self.open.routine, name));
        self.bind(name, Binding::Variable { owner, cell, dimensions: Vec::new() });
        cell
    }

    pub fn scoped(&mut self, inside: impl FnOnce(&mut Self)) {
        let outer = self.scopes.open();
        inside(self);
        self.scopes.close(outer);
    }

    /// Gives a variable cells of its own in the open routine's frame: the first, and how many.
    fn allocate(&mut self, name: Name, dimensions: Vec<Bounds>) -> (usize, usize) {
        let size = dimensions.iter().map(|bounds| bounds.length()).fold(1, usize::saturating_mul);
        let routine = &mut self.code.routines[self.open.routine];
        let (owner, cell) = (self.open.routine, routine.size);
        routine.size = cell.saturating_add(size);
        let slot = Planned { dimensions: dimensions.clone(), ..Planned::new(name, None, size) };
        routine.slots.extend((!is_hidden(name.as_str())).then_some((slot, cell)));
        self.bind(name, Binding::Variable { owner, cell, dimensions });
        (cell, size)
    }

    /// The routine that a signature stands for: the announced one, or else a new one.
    fn declare(&mut self, Signature { name, parameters, returns }: &Signature) -> usize {
        if let Some(&Binding::Routine(announced)) = self.scopes.find_innermost(*name) {
            let known = &self.code.routines[announced];
            let same = (known.parameters.len(), known.returns) == (parameters.len(), *returns);
            if same && self.scopes.announced.contains(&announced) && !self.scopes.unique {
                return announced;
            }
        }
        let routine = self.new_routine(*name, Some(self.open.routine), self.routine().level + 1);
        self.code.routines[routine].parameters = (0..parameters.len()).collect();
        self.code.routines[routine].returns = *returns;
        self.bind(*name, Binding::Routine(routine));
        self.scopes.routines += 1;
        routine
    }

    fn element(&mut self, name: Name, subscripts: Vec<Value>, trap: Trap) -> Target {
        let (owner, cell, dimensions) = match self.scopes.find(name).cloned() {
            Some(Binding::Variable { owner, cell, dimensions }) => (owner, cell, dimensions),
            Some(Binding::Constant(value)) if subscripts.is_empty() => {
                return Target::Constant(value);
            }
            _ => return self.no_target(format!("there is no variable `{name}` here")),
        };
        let (wanted, given) = (dimensions.len(), subscripts.len());
        if wanted != given {
            return self.no_target(format!("`{name}` takes {wanted} subscripts, but gets {given}"));
        }
        if given == 0 {
            return Target::Cell(self.reach(name, owner, cell));
        }
        if owner > 0 && self.is_beyond_closure(owner) {
            return self
                .no_target(format!("a closure may outlive the array `{name}`; use an object"));
        }
        self.emit(Instruction::Push(Int::ZERO));
        for (subscript, bounds @ Bounds { low, high }) in subscripts.into_iter().zip(dimensions) {
            let span = std::mem::replace(&mut self.span, subscript.0.span);
            subscript.0.emit(self);
            self.emit(Instruction::Check { low, high, trap });
            self.emit(Instruction::Subscript { low, length: bounds.length() as i64 });
            self.span = span;
        }
        Target::Cell(Access { indexed: true, ..self.access(owner, cell) })
    }

    pub fn no_target(&mut self, mistake: String) -> Target {
        self.fail(mistake);
        Target::Constant(Int::ZERO)
    }
}
